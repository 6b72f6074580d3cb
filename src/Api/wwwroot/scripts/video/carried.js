import { canvasOf, pixelsOf } from '../brush/pixels.js';
import { fileOf, newCanvas } from '../media.js';
import { previewFile } from '../service/jobs.js';
import { unzip } from './unzip.js';

// Enough to tell whether a key covers its frame.
const glanceSide = 128;

/** The share of a picture that is more seen than not. @param {ImageData} image */
const coverageOf = ({ data }) => data.filter((value, at) => at % 4 === 3 && value >= 128).length / (data.length / 4);

/**
 * A key's paint alone, as `video` brings it to another frame.
 * @param {import('./keys.js').Footage} footage @param {import('./keys.js').Key} key @param {number} frame @param {AbortSignal} signal
 */
export async function carry(footage, key, frame, signal) {
  const stretch = await previewFile('video', [
    ['target', footage.file], ['style', key.file], ['frame', String(key.frame)], ['start', String(frame)], ['end', String(frame)],
    ['background', 'transparent'], ['format', 'zip'],
  ], 'result', signal);
  const [paint] = await unzip(new File([stretch], 'stretch.zip'));
  if (!paint) throw new Error(`The service painted nothing for frame ${frame}.`);
  return paint;
}

/**
 * A frame to paint a key from. If a key near it covers only some things, the frame is cut to those things, as `video` follows them.
 * @param {import('./keys.js').Footage} footage @param {number} frame @param {import('./keys.js').Key | undefined} key
 * @param {AbortSignal} signal
 */
export async function frameAsCovered(footage, frame, key, signal) {
  const whole = await footage.export(frame);
  const glance = key && await pixelsOf(key.file, 'picture', glanceSide);
  if (!key || !glance || coverageOf(glance) > 0.99) return whole;

  const paint = await carry(footage, key, frame, signal);
  const [picture, cover] = await Promise.all([pixelsOf(whole, 'picture'), pixelsOf(paint, 'picture')]);

  // Paint does not cross a cut.
  if (!picture || !cover || !coverageOf(cover)) return whole;
  const cut = newCanvas(picture.width, picture.height);
  cut.putImageData(picture, 0, 0);
  cut.globalCompositeOperation = 'destination-in';
  cut.drawImage(canvasOf(cover), 0, 0, picture.width, picture.height);
  return fileOf(cut.canvas, whole.name);
}
