// Times samples/Camera with its server stopped, from taking the camera's frame to drawing it painted.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';

/** Passes everything on to the service, and counts the bytes that come back, whichever of the browser's workers asked. */
async function countingProxy(service) {
  const sockets = [];
  const server = createServer(client => {
    const upstream = connect(service.port, service.hostname);
    for (const socket of [client, upstream]) socket.on('error', () => client.destroy());
    client.pipe(upstream).pipe(client);
    sockets.push(client);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => {
    server.close();
    sockets.forEach(socket => socket.destroy());
    return sockets.reduce((bytes, socket) => bytes + socket.bytesWritten, 0);
  };
  return { url: `http://127.0.0.1:${server.address().port}/`, stop };
}

function timeFrames() {
  const { drawImage, putImageData } = CanvasRenderingContext2D.prototype;
  let takenAt = 0;
  window.times = [];
  CanvasRenderingContext2D.prototype.drawImage = function (picture, ...place) {
    if (picture instanceof HTMLVideoElement) takenAt = performance.now();
    drawImage.call(this, picture, ...place);
  };
  CanvasRenderingContext2D.prototype.putImageData = function (...what) {
    putImageData.apply(this, what);
    window.times.push(performance.now() - takenAt);
    window.firstFrameAt ??= performance.now();
  };
}

export async function measureApp(page, url, stopService) {
  const proxy = await countingProxy(new URL(url));
  const painted = () => page.waitForFunction(() => document.querySelector('.pace')?.textContent.startsWith('Live'));
  await page.setViewport({ width: 390, height: 780 });
  await page.evaluateOnNewDocument(timeFrames);
  if (!(await page.goto(`${proxy.url}camera/`)).ok()) throw new Error('Build the app first, with scripts/build-camera.sh.');
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const downloaded = proxy.stop();
  stopService();
  await page.reload();
  await painted();

  const rows = {}, tenths = value => Math.round(10 * value) / 10;
  for (const mode of ['face', 'person']) {
    await page.click(`label:has([value=${mode}])`);
    await pause(4000);
    await page.evaluate(() => window.times = []);
    await pause(8000);
    const times = (await page.evaluate(() => window.times)).toSorted((a, b) => a - b);
    await painted();
    rows[mode] = {
      'size': await page.$eval('#view > canvas', ({ width, height }) => `${width}x${height}`),
      'frames a second': tenths(times.length / 8),
      'mean ms': tenths(times.reduce((sum, time) => sum + time) / times.length),
      'median ms': tenths(times[times.length >> 1]),
      '95th percentile ms': tenths(times[Math.floor(0.95 * times.length)]),
    };
  }
  console.table(rows);
  const opening = await page.evaluate(() => window.firstFrameAt);
  console.log(`${tenths(downloaded / 1e6)} MB downloaded; ${tenths(opening / 1000)} s from opening it offline to the first frame`);
}
