import { isSame, wordsOf } from '../brush/pixels.js';
import { newCanvas, sizeOf } from '../media.js';

const mostLabels = 16, swatchPixels = 96;

// A label covers at least this share, and labels together at least that.
const leastShare = 0.001, flatShare = 0.8;

/** @typedef {{ color: number, spot: Point, room: number }} Label `spot` is its roomiest place, from 0 to 1 each way. */

/**
 * The flat colours of a guide, the commonest first, or none if it is a photo or a render pass.
 * @param {ImageData} image
 * @returns {Label[]}
 */
export function labelsOf(image) {
  const colors = flatColorsOf(image);
  return colors.length < 2 ? [] : colors.map(color => ({ color, ...roomiest(image, color) }));
}

/**
 * Gives each flat colour that is none of the labels one that is still unused, the commonest first. Says whether there was any.
 * @param {ImageData} layout @param {Label[]} labels
 */
export function relabel(layout, labels) {
  const colors = flatColorsOf(layout);
  const strangers = colors.filter(color => !labels.some(label => isSame(label.color, color)));
  const unused = labels.filter(label => !colors.some(color => isSame(label.color, color)));
  const last = labels.at(-1);
  if (!last || !strangers.length) return false;
  const words = wordsOf(layout);
  words.forEach((word, at) => {
    const stranger = strangers.findIndex(color => isSame(color, word));
    if (stranger >= 0) words[at] = (unused[stranger] ?? last).color;
  });
  return true;
}

/** What a label looks like in the style. @param {Label} label @param {HTMLImageElement | HTMLVideoElement | null} [style] */
export function textureOf({ spot: [x, y], room }, style) {
  const context = newCanvas(swatchPixels, swatchPixels);
  if (!style) return context.canvas;
  const [width, height] = sizeOf(style);
  const side = Math.max(4, Math.min(room, 0.12) * width);
  context.drawImage(style, x * width - side / 2, y * height - side / 2, side, side, 0, 0, swatchPixels, swatchPixels);
  return context.canvas;
}

/** @param {ImageData} image */
function flatColorsOf(image) {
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
  return covered < flatShare * words.length ? [] : colors;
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
