// A colour is one number here: its four bytes as they lie in a picture.

import { readable } from '../draft/shelf.js';
import { addressOf, load, newCanvas, sizeOf } from '../media.js';

// Colours closer than this are one label, as in a JPEG.
const sameDistance = 24;

export const clear = 0;

/** One number for each pixel. @param {ImageData} image */
export const wordsOf = image => new Uint32Array(image.data.buffer);

/** An opaque colour. @param {string} hex As `#rrggbb`. */
export const colorOf = hex =>
  new Uint32Array(Uint8Array.of(...[1, 3, 5].map(at => Number.parseInt(hex.slice(at, at + 2), 16)), 255).buffer)[0] ?? clear;

/** As `#rrggbbaa`. @param {number} color */
export const hexOf = color =>
  `#${[...new Uint8Array(Uint32Array.of(color).buffer)].map(byte => byte.toString(16).padStart(2, '0')).join('')}`;

/** The largest difference in any channel. @param {number} one @param {number} other */
export function distance(one, other) {
  let most = 0;
  for (let shift = 0; shift < 32; shift += 8) most = Math.max(most, Math.abs((one >>> shift & 255) - (other >>> shift & 255)));
  return most;
}

/** @param {number} one @param {number} other */
export const isSame = (one, other) => distance(one, other) <= sameDistance;

/** @param {number[]} colors @param {number} color */
export const nearest = (colors, color) => colors.reduce((best, one) => distance(one, color) < distance(best, color) ? one : best);

/** @param {Point} size @param {number} color */
export function blank([width, height], color) {
  const image = new ImageData(width, height);
  wordsOf(image).fill(color);
  return image;
}

/** @param {ImageData} image */
export function canvasOf(image) {
  const context = newCanvas(image.width, image.height, { willReadFrequently: true });
  context.putImageData(image, 0, 0);
  return context.canvas;
}

/** A size of the same shape that is no longer than `side`. @param {Point} size @param {number} side @returns {Point} */
export function within([width, height], side) {
  const scale = Math.min(1, side / Math.max(width, height));
  return [Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale))];
}

/**
 * A file's pixels, or null if the browser cannot decode it. The service's thumbnail would not do, as it has other colours.
 * @param {File} file
 * @param {'data' | 'picture'} kind The service ignores the colour profile of labels and masks, so it is ignored here too.
 * @param {number} side A longer picture is shrunk.
 */
export async function pixelsOf(file, kind, side = Infinity) {
  const picture = await readable(file).then(own => createImageBitmap(own, { colorSpaceConversion: kind === 'data' ? 'none' : 'default' }))
    .catch(() => load(addressOf(file), 'image/'));
  if (!picture) return null;
  const size = within(picture instanceof ImageBitmap ? [picture.width, picture.height] : sizeOf(picture), side);
  const context = newCanvas(...size, { willReadFrequently: true });
  context.imageSmoothingEnabled = kind === 'picture';
  context.drawImage(picture, 0, 0, ...size);
  return context.getImageData(0, 0, ...size);
}
