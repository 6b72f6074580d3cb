// Where a flipbook's pictures come from.

import * as api from '../service/api.js';

/** @typedef {import('./flipbook.js').Pages} Pages */
/** @typedef {(path: string) => Promise<Response>} Reader Asks one of the clip routes of an upload or an output. */

const playedSide = 800, restingSide = 2048;

// Well inside the service's limit for one sheet, and quick enough to make while the one before it plays.
const sheetPixels = 6e6, sheetColumns = 4, mostInSheet = 48, keptSheets = 4;

/** @param {ImageBitmap} picture @returns {import('./flipbook.js').Page} */
const whole = picture => ({ picture, box: [0, 0, picture.width, picture.height] });

/** A clip's frames as the service decodes them: in sheets while it plays, and one large frame at rest. @param {Reader} read */
export async function framesOf(read) {
  /** @type {ClipDescription} */
  const { width, height, frames, seconds, times, hasAlpha } = await api.patiently(async () => (await read('clip')).json());
  const format = hasAlpha ? 'webp' : 'jpeg';
  const side = Math.min(playedSide, Math.max(width, height));
  const inSheet = Math.min(mostInSheet, Math.floor(sheetPixels / (width * height * (side / Math.max(width, height)) ** 2)));

  /** @param {string} path */
  const bitmapOf = async path => createImageBitmap(await api.patiently(async () => api.received((await read(path)).blob())));

  /** Oldest first. @type {Map<number, Promise<ImageBitmap>>} */
  const sheets = new Map();

  /** @param {number} first */
  function sheetFrom(first) {
    const sheet = sheets.get(first)
      ?? bitmapOf(`thumbnails?first=${first}&count=${inSheet}&columns=${sheetColumns}&size=${side}&format=${format}`);
    sheet.catch(() => sheets.delete(first));
    sheets.set(first, sheet);
    for (const old of [...sheets.keys()].slice(0, -keptSheets)) sheets.delete(old);
    return sheet;
  }

  /** @type {Pages['fetch']} */
  async function fetch(frame, isAtRest) {
    if (isAtRest && side < Math.max(width, height) && await rests(frame)) {
      return whole(await bitmapOf(`frames/${frame}?size=${restingSide}&format=${format}`));
    }
    const [place, first] = [frame % inSheet, frame - frame % inSheet];
    const wanted = sheetFrom(first);
    if (!isAtRest) sheetFrom(first + inSheet < frames ? first + inSheet : 0);
    const [picture, count] = [await wanted, Math.min(inSheet, frames - first)];
    const columns = Math.min(sheetColumns, count);
    const [across, down] = [picture.width / columns, picture.height / Math.ceil(count / columns)];
    return { picture, box: [place % columns * across, Math.floor(place / columns) * down, across, down] };
  }

  let latest = 0;

  /** A scrubber passes many frames, and only the one that it stays on is worth a request of its own. @param {number} frame */
  async function rests(frame) {
    latest = frame;
    await new Promise(resume => setTimeout(resume, 60));
    return latest === frame;
  }

  return { width, height, seconds, times, hasAlpha, isAlbum: false, fetch };
}

/** A batch's pictures or a set's letters, one a second. @param {File[]} files @returns {Promise<Pages>} */
export async function albumOf(files) {
  /** @type {Pages['fetch']} */
  const fetch = async page => whole(await createImageBitmap(files[page] ?? new Blob()));
  const { box: [, , width, height] } = await fetch(0, true);
  return { width, height, seconds: files.length, times: files.map((_, i) => i), isAlbum: true, fetch };
}
