// Finds the way in which this browser can show a result or a target.

import { isClip, load, newCanvas, thumbnail, view } from '../media.js';
import * as api from '../service/api.js';
import { withUpload } from '../service/uploads.js';
import { unzip } from '../video/unzip.js';
import { Flipbook } from './flipbook.js';
import { albumOf, framesOf } from './pages.js';
import { specimenOf } from './specimen.js';

const largestSide = 2048;

/** @param {File} file @returns {import('./pages.js').Reader} */
const readerOf = file => path => withUpload(file, id => api.request(`v1/files/${id}/${path}`));

/** @param {File} file @param {boolean} isBatch @returns {Promise<Shown | null>} */
export async function showableFile(file, isBatch) {
  const own = await view(file, largestSide);
  if (!isClip(file) || isBatch || own instanceof HTMLVideoElement) return own;
  return framesOf(readerOf(file)).then(Flipbook.open).catch(() => own);
}

/** @param {Result} result @returns {Promise<Shown | null>} */
export async function showableResult(result) {
  const { job, outputs: [output], isKept } = result;
  return (output && await open(output, result).catch(() => null)) ?? (isKept ? thumbnail(`v1/jobs/${job.id}`, largestSide) : null);
}

/** @param {Output} output @param {Result} result @returns {Promise<Shown | null>} */
async function open({ url, name, contentType }, { job: { id, options }, isKept }) {
  const content = () => api.patiently(() => api.file(url, name));

  // A preview's job is gone, so its output has to be sent back.
  const frames = async () => framesOf(isKept ? path => api.request(`v1/jobs/${id}/outputs/${name}/${path}`) : readerOf(await content()));
  if (contentType.startsWith('font/')) return specimenOf(await content(), String(options.text));
  if (contentType === 'application/zip') {
    const isClipOfFrames = 'fps' in options && !options.batch;
    if (isClipOfFrames) return Flipbook.open(await frames());
    return Flipbook.open(await albumOf((await unzip(await content())).filter(file => !file.name.endsWith('.json'))));
  }

  // An image element would play a GIF, but could neither stop it nor keep it in step with its target.
  if (contentType === 'image/gif') return Flipbook.open(await frames());
  const own = await load(url, contentType);
  if (!contentType.startsWith('video/')) return own;
  if (!own) return Flipbook.open(await frames());

  // Safari plays a WebM without its alpha.
  if (contentType !== 'video/webm' || await showsAlpha(/** @type {HTMLVideoElement} */ (own))) return own;
  const pages = await frames();
  return pages.hasAlpha ? Flipbook.open(pages) : own;
}

/** @param {HTMLVideoElement} video */
async function showsAlpha(video) {
  // A seek makes even a phone, which loads nothing unasked, decode a frame.
  await new Promise(resolve => Object.assign(video, { onseeked: resolve, onerror: resolve, currentTime: 0.001 }));
  const context = newCanvas(32, 32, { willReadFrequently: true });
  context.drawImage(video, 0, 0, 32, 32);
  return context.getImageData(0, 0, 32, 32).data.some((value, i) => i % 4 === 3 && value < 255);
}
