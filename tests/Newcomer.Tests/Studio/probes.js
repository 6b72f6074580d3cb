// Runs before the page does, so that tests can see what it downloads and draws.

window.saved = [];
HTMLAnchorElement.prototype.click = function () {
  window.saved.push(this);
};

window.base64Of = async url =>
  btoa(Array.from(new Uint8Array(await (await fetch(url)).arrayBuffer()), byte => String.fromCharCode(byte)).join(''));

/** The colour that an image, a video or a canvas shows at a place, from 0 to 1 each way. */
window.colorOf = (selector, x, y) => {
  const context = new OffscreenCanvas(64, 64).getContext('2d');
  context.drawImage(document.querySelector(selector), 0, 0, 64, 64);
  return [...context.getImageData(64 * x, 64 * y, 1, 1).data];
};

/** Drops a file of the service's on an element, some way along it. */
window.drop = async (selector, along, url, name) => {
  const [dataTransfer, blob] = [new DataTransfer(), await (await fetch(url)).blob()];
  dataTransfer.items.add(new File([blob], name, { type: blob.type }));
  const { left, width } = document.querySelector(selector).getBoundingClientRect();
  document.querySelector(selector).dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, clientX: left + along * width }));
};

/** The screen's request, and a hash of each file that its panel shows, once it has opened. */
window.work = async () => {
  const isReady = () => document.querySelector('main .curl')?.textContent.includes(' -F ') && !document.querySelector('.panel[inert]')
    && [...document.querySelectorAll('main .tile .picture')].every(picture => picture.querySelector('[src]'));
  while (!isReady()) await new Promise(resume => setTimeout(resume, 20));
  const request = document.querySelector('main .curl').textContent;
  const hashes = [...document.querySelectorAll('main .tile [src]')].map(async ({ src }) => {
    const digest = await crypto.subtle.digest('SHA-256', await (await fetch(src)).arrayBuffer());
    return [...new Uint8Array(digest)].map(byte => byte.toString(16).padStart(2, '0')).join('');
  });
  return [request, ...await Promise.all(hashes)].join('\n');
};

/** How many files the browser holds for the page. */
window.shelved = () => new Promise(resolve => indexedDB.open('likewise').onsuccess = ({ target: { result } }) => {
  result.transaction('files').objectStore('files').count().onsuccess = ({ target }) => resolve(target.result);
  result.close();
});

/** What is wrong with the layout, if anything. */
window.layoutFaults = () => {
  const panel = document.querySelector('.panel');
  panel.scrollTop = panel.scrollHeight;
  const area = ({ width, height }) => width * height;
  const result = document.querySelector('.frame').getBoundingClientRect();
  const isInside = box => box.left >= 0 && box.top >= 0 && box.right <= innerWidth && box.bottom <= innerHeight;
  const shown = selector => [...document.querySelectorAll(selector)].filter(element => element.checkVisibility());
  return [
    !isInside(result) && 'The result is out of view.',
    document.documentElement.scrollWidth > innerWidth && 'The page scrolls sideways.',
    panel.scrollWidth > panel.clientWidth && 'The panel is cut off.',
    !shown('.panel .field small').length && 'There are no hints.',
    shown('.picture').some(picture => area(picture.getBoundingClientRect()) > area(result)) && 'The result is not the largest picture.',
    ...shown('.stage button').filter(button => !isInside(button.getBoundingClientRect())).map(button => `${button.ariaLabel} is cut off.`),
    ...shown('button, input, select, textarea')
      .filter(control => !(control.ariaLabel || control.textContent || control.labels[0]?.textContent))
      .map(control => `A ${control.type} in ${control.parentElement.className} has no name.`),
  ].filter(Boolean);
};
