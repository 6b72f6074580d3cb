// Every time is taken inside the page, up to the frame in which the picture is drawn. run.sh starts it.
import { setTimeout as pause } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { measureApp } from './app.js';

const [link, executablePath, camera, ...wanted] = process.argv.slice(2);
const browser = await puppeteer.launch({
  executablePath,
  defaultViewport: { width: 1280, height: 800 },
  args: [
    '--disable-gpu', '--disable-component-update', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    '--use-fake-ui-for-media-stream', '--use-fake-device-for-media-stream', `--use-file-for-fake-video-capture=${camera}`,
    ...process.getuid?.() === 0 ? ['--no-sandbox'] : [],
  ],
});
const [page] = await browser.pages();
const [url] = link.split('#');
await page.goto(link);
await page.waitForSelector('.screen');
const settled = () => page.waitForSelector('.screen[aria-busy=false] .after > *');
const percentile = (values, share) => Math.round(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]);

/** From the last key to the first picture of the whole word, and to its last. Each word has a width of its own. */
async function type(keys, delay) {
  await page.keyboard.type(keys, { delay });
  await settled();
  await pause(60);
  return page.evaluate(() => {
    const pictures = window.pictures.splice(0).filter((picture, _, all) => picture.width === all.at(-1).width);
    return { first: pictures[0].time - window.pressed, last: pictures.at(-1).time - window.pressed };
  });
}

async function typing() {
  await page.goto(`${url}#text`);
  await settled();
  await page.evaluate(() => {
    window.pictures = [];
    addEventListener('keydown', event => window.pressed = event.timeStamp, true);
    const after = document.querySelector('.after');
    new MutationObserver(() => {
      const width = after.firstChild.naturalWidth;
      requestAnimationFrame(() => setTimeout(() => window.pictures.push({ width, time: performance.now() })));
    }).observe(after, { childList: true });
  });

  const rows = {};
  for (const preset of ['Flame', 'Gold', 'Ice', 'Meadow', 'Neon']) {
    await page.click(`.pick[aria-label=${preset}]`);
    await settled();
    const times = [];
    await page.$eval('textarea', box => box.select());
    for (const letter of 'Likewise') times.push(await type(letter, 0));
    await page.$eval('textarea', box => box.select());
    const inOneGo = await type('Hello', 150);
    const firsts = times.map(time => time.first);
    rows[preset] = {
      'median ms': percentile(firsts, 0.5),
      'slowest ms': percentile(firsts, 1),
      'median ms to full quality': percentile(times.map(time => time.last), 0.5),
      'ms after Hello in one go': Math.round(inOneGo.first),
    };
  }
  console.table(rows);
}

async function live() {
  await page.goto(`${url}#portrait`);
  await settled();
  await page.evaluate(() => {
    const [sentAt, { send }, { drawImage }] = [new Map(), WebSocket.prototype, CanvasRenderingContext2D.prototype];
    window.lags = [];
    WebSocket.prototype.send = function (message) {
      if (typeof message === 'string') {
        this.onAnswer ??= ({ data }) => data instanceof ArrayBuffer && (window.answered = new DataView(data).getUint32(0));
        this.addEventListener('message', this.onAnswer);
      } else {
        sentAt.set(new DataView(message.buffer).getUint32(0), performance.now());
      }
      send.call(this, message);
    };
    CanvasRenderingContext2D.prototype.drawImage = function (picture, ...place) {
      drawImage.call(this, picture, ...place);
      if (picture instanceof ImageBitmap) window.lags.push(performance.now() - sentAt.get(window.answered));
    };
  });
  await page.click('input[value=camera]');

  const rows = {};
  for (const mode of ['face', 'person', 'full']) {
    await page.click(`input[value=${mode}]`);
    await pause(3000);
    const start = await page.evaluate(() => (window.lags = [], performance.now()));
    await pause(8000);
    const { lags, end, pace, size } = await page.evaluate(() => {
      const { width, height } = document.querySelector('.after canvas');
      return { lags: window.lags, end: performance.now(), pace: document.querySelector('.pace').textContent, size: `${width}x${height}` };
    });
    if (!pace.startsWith('Live')) throw new Error('No face was painted.');
    rows[mode] = { size, 'frames a second': Math.round(10_000 * lags.length / (end - start)) / 10, 'median lag ms': percentile(lags, 0.5) };
  }
  console.table(rows);
}

try {
  for (const [name, measure] of [['typing', typing], ['camera', live]]) if (!wanted.length || wanted.includes(name)) await measure();
  if (wanted.includes('app')) await measureApp(page, url, () => process.kill(Number(process.env.SERVICE_PID)));
} finally {
  await browser.close();
}
