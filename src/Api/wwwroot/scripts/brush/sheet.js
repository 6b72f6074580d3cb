import { clamp } from '../dom.js';
import { fileOf, newCanvas } from '../media.js';
import { isSame, wordsOf } from './pixels.js';

/** @typedef {{ x: number, y: number, radius: number }} Dab In the sheet's pixels. */

/** The pixels that are painted on. A canvas's own brush is always soft, and its mixed colours would be labels that nobody meant. */
export class Sheet {
  /** All the paint. */
  whole = newCanvas(1, 1, { willReadFrequently: true });
  /** Only what was painted since `dry`. */
  wet = newCanvas(1, 1);
  #pixels = new ImageData(1, 1);
  #wet = new ImageData(1, 1);
  /** The pixels before the stroke. */
  #before = new Uint32Array(1);
  /** How far the stroke covers each pixel, of 255, so that it gets no denser where it crosses itself. */
  #cover = new Uint8Array(1);
  #isWet = false;

  get size() {
    return /** @type {Point} */ ([this.#pixels.width, this.#pixels.height]);
  }

  /** Whether the stroke has made any difference. */
  get hasChanged() {
    const words = wordsOf(this.#pixels);
    for (let at = 0; at < words.length; at++) if (words[at] !== this.#before[at]) return true;
    return false;
  }

  /** @param {ImageData} pixels */
  load(pixels) {
    const { width, height } = this.#pixels = pixels;
    this.#wet = new ImageData(width, height);
    for (const { canvas } of [this.whole, this.wet]) Object.assign(canvas, { width, height });
    this.whole.putImageData(pixels, 0, 0);
  }

  beginStroke() {
    this.#before = wordsOf(this.#pixels).slice();
    this.#cover = new Uint8Array(this.#before.length);
  }

  takeBackStroke() {
    wordsOf(this.#pixels).set(this.#before);
    this.whole.putImageData(this.#pixels, 0, 0);
    this.dry();
  }

  /**
   * @param {Dab} from @param {Dab} to @param {number} color
   * @param {number} feather The share of the radius over which the paint fades out. At 0 no colours are mixed.
   */
  line(from, to, color, feather) {
    const [[width, height], words, wet] = [this.size, wordsOf(this.#pixels), wordsOf(this.#wet)];
    const reach = Math.max(from.radius, to.radius) + 1;
    const [left, right] = spanOf(from.x, to.x, reach, width), [top, bottom] = spanOf(from.y, to.y, reach, height);
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    for (let y = top; y < bottom; y++) {
      for (let x = left, at = y * width + left; x < right; x++, at++) {
        const px = x + 0.5 - from.x, py = y + 0.5 - from.y;
        const along = clamp((px * dx + py * dy) / (dx * dx + dy * dy || 1), 0, 1);
        const radius = from.radius + along * (to.radius - from.radius);
        const depth = radius - Math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2);
        const cover = Math.round(255 * clamp(feather ? (depth + 0.5) / Math.max(1, feather * radius) : Number(depth >= 0), 0, 1));
        if (cover <= (this.#cover[at] ?? 0)) continue;
        this.#cover[at] = cover;
        words[at] = wet[at] = cover === 255 ? color : mix(this.#before[at] ?? 0, color, cover / 255);
      }
    }
    this.#draw(left, top, right - left, bottom - top);
  }

  /** Recolours the area around a point. @param {Point} point @param {number} color */
  fill(point, color) {
    const [[width, height], words, wet] = [this.size, wordsOf(this.#pixels), wordsOf(this.#wet)];
    const old = this.colorAt(point);
    for (const open = [this.#indexOf(point)]; open.length;) {
      const at = open.pop() ?? 0;
      if (this.#cover[at] !== 0 || !isSame(words[at] ?? 0, old)) continue;
      this.#cover[at] = 255;
      words[at] = wet[at] = color;
      open.push(at - width, at + width, at % width ? at - 1 : at, (at + 1) % width ? at + 1 : at);
    }
    this.#draw(0, 0, width, height);
  }

  /** @param {number} color */
  flood(color) {
    for (const image of [this.#pixels, this.#wet]) wordsOf(image).fill(color);
    this.#draw(0, 0, ...this.size);
  }

  /** @param {Point} point */
  colorAt(point) {
    return wordsOf(this.#pixels)[this.#indexOf(point)] ?? 0;
  }

  dry() {
    if (!this.#isWet) return;
    this.#isWet = false;
    this.#wet.data.fill(0);
    this.wet.clearRect(0, 0, ...this.size);
  }

  /** @param {string} name */
  toFile(name) {
    return fileOf(this.whole.canvas, name);
  }

  /** @param {Point} point */
  #indexOf([x, y]) {
    const [width, height] = this.size;
    return clamp(Math.floor(y), 0, height - 1) * width + clamp(Math.floor(x), 0, width - 1);
  }

  /** @param {[x: number, y: number, width: number, height: number]} box */
  #draw(...box) {
    this.#isWet = true;
    this.whole.putImageData(this.#pixels, 0, 0, ...box);
    this.wet.putImageData(this.#wet, 0, 0, ...box);
  }
}

/**
 * The pixels along one axis that a line can reach.
 * @param {number} from @param {number} to @param {number} reach @param {number} length @returns {[start: number, end: number]}
 */
const spanOf = (from, to, reach, length) =>
  [clamp(Math.floor(Math.min(from, to) - reach), 0, length), clamp(Math.ceil(Math.max(from, to) + reach), 0, length)];

/**
 * Each colour counts by its alpha, so that a stroke on nothing has no dark rim.
 * @param {number} old @param {number} color @param {number} share
 */
function mix(old, color, share) {
  const ofOld = (old >>> 24) * (1 - share), ofNew = (color >>> 24) * share;
  const alpha = ofOld + ofNew;
  let mixed = Math.round(alpha) << 24;
  for (let shift = 0; alpha && shift < 24; shift += 8) {
    mixed |= Math.round(((old >>> shift & 255) * ofOld + (color >>> shift & 255) * ofNew) / alpha) << shift;
  }
  return mixed >>> 0;
}
