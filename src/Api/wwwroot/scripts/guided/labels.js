import { addressOf, load, newCanvas, sizeOf } from '../media.js';

const mostLabels = 16;

// A label covers at least this share, and labels together at least that. Colours closer than this are one label, as in a JPEG.
const leastShare = 0.001, flatShare = 0.8, sameDistance = 24;

/** @typedef {{ color: number, css: string, spot: Point, room: number }} Label `spot` is its roomiest place, from 0 to 1 each way. */

/** A guide's pixels as they are stored, as the service reads them. Null if the browser cannot decode it. @param {File} file */
export async function pixelsOf(file) {
  const picture = await createImageBitmap(file, { colorSpaceConversion: 'none' }).catch(() => load(addressOf(file), 'image/'));
  if (!picture) return null;
  const [width, height] = picture instanceof ImageBitmap ? [picture.width, picture.height] : sizeOf(picture);
  const context = newCanvas(width, height, { willReadFrequently: true });
  context.drawImage(picture, 0, 0);
  return context.getImageData(0, 0, width, height);
}

/** One number for each pixel. @param {ImageData} image */
export const wordsOf = image => new Uint32Array(image.data.buffer);

/** @param {number} color */
const channelsOf = color => [...new Uint8Array(Uint32Array.of(color).buffer)];

/** @param {number} one @param {number} other */
export function isSame(one, other) {
  for (let shift = 0; shift < 32; shift += 8) if (Math.abs((one >>> shift & 255) - (other >>> shift & 255)) > sameDistance) return false;
  return true;
}

/**
 * The flat colours of a guide, the commonest first, or none if it is a photo or a render pass.
 * @param {ImageData} image
 * @returns {Label[]}
 */
export function labelsOf(image) {
  const words = wordsOf(image);
  const stride = Math.ceil(words.length / 250_000);
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (let i = 0; i < words.length; i += stride) counts.set(words[i] ?? 0, (counts.get(words[i] ?? 0) ?? 0) + stride);

  /** @type {number[]} */
  const colors = [];
  let covered = 0;
  for (const [color, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const isKnown = colors.some(known => isSame(known, color));
    const isNew = !isKnown && count >= leastShare * words.length && colors.length < mostLabels;
    if (isNew) colors.push(color);
    if (isNew || isKnown) covered += count;
  }
  if (covered < flatShare * words.length || colors.length < 2) return [];
  return colors.map(color => {
    const [red, green, blue, alpha = 255] = channelsOf(color);
    return { color, css: `rgb(${red} ${green} ${blue} / ${alpha / 255})`, ...roomiest(image, color) };
  });
}

/** The middle of the largest square of one colour, and its side as a share of the width. @param {ImageData} image @param {number} color */
function roomiest(image, color) {
  const [{ width, height }, words] = [image, wordsOf(image)];
  const step = Math.ceil(Math.max(width, height) / 512);
  const sides = new Uint16Array(Math.ceil(width / step) + 1);
  let best = { side: 0, x: 0, y: 0 };
  for (let y = 0; y < height; y += step) {
    for (let x = 0, column = 1, diagonal = 0; x < width; x += step, column++) {
      const above = sides[column] ?? 0;
      const side = sides[column] = isSame(words[y * width + x] ?? 0, color) ? 1 + Math.min(above, diagonal, sides[column - 1] ?? 0) : 0;
      diagonal = above;
      if (side * step > best.side) best = { side: side * step, x, y };
    }
  }
  return { spot: /** @type {Point} */ ([(best.x - best.side / 2) / width, (best.y - best.side / 2) / height]), room: best.side / width };
}
