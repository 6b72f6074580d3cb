import { fileOf, newCanvas } from '../media.js';
import { isSame, wordsOf } from './labels.js';

/** A picture of labels to paint on. A canvas's own brush is soft, and its mixed colours would be labels that the source lacks. */
export class Sheet {
  /** All the labels. */
  whole = newCanvas(1, 1, { willReadFrequently: true });
  /** Only what the result does not show yet. */
  wet = newCanvas(1, 1);
  #labels = new ImageData(1, 1);
  #wet = new ImageData(1, 1);

  get size() {
    return /** @type {Point} */ ([this.#labels.width, this.#labels.height]);
  }

  /** @param {ImageData} labels */
  load(labels) {
    const { width, height } = this.#labels = labels;
    this.#wet = new ImageData(width, height);
    for (const { canvas } of [this.whole, this.wet]) Object.assign(canvas, { width, height });
    this.whole.putImageData(labels, 0, 0);
  }

  /** @param {Point} from @param {Point} to @param {number} radius @param {number} color */
  stroke([x0, y0], [x1, y1], radius, color) {
    const [[width, height], labels, wet] = [this.size, wordsOf(this.#labels), wordsOf(this.#wet)];
    const [left, top] = [Math.max(0, Math.floor(Math.min(x0, x1) - radius)), Math.max(0, Math.floor(Math.min(y0, y1) - radius))];
    const [right, bottom] = [Math.min(width, Math.ceil(Math.max(x0, x1) + radius)), Math.min(height, Math.ceil(Math.max(y0, y1) + radius))];
    const [dx, dy] = [x1 - x0, y1 - y0];
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
        if ((x - x0 - along * dx) ** 2 + (y - y0 - along * dy) ** 2 <= radius ** 2) labels[y * width + x] = wet[y * width + x] = color;
      }
    }
    if (right > left && bottom > top) this.#draw(left, top, right - left, bottom - top);
  }

  /** Recolours the area around a point. @param {Point} point @param {number} color */
  fill([x, y], color) {
    const [[width, height], labels, wet] = [this.size, wordsOf(this.#labels), wordsOf(this.#wet)];
    const first = Math.floor(y) * width + Math.floor(x);
    const [old = color, seen] = [labels[first], new Uint8Array(labels.length)];
    for (const open = [first]; open.length;) {
      const at = open.pop() ?? 0;
      if (seen[at] !== 0 || !isSame(labels[at] ?? 0, old)) continue;
      seen[at] = 1;
      labels[at] = wet[at] = color;
      open.push(at - width, at + width, at % width ? at - 1 : at, (at + 1) % width ? at + 1 : at);
    }
    this.#draw(0, 0, width, height);
  }

  dry() {
    this.#wet.data.fill(0);
    this.wet.clearRect(0, 0, ...this.size);
  }

  toFile() {
    return fileOf(this.whole.canvas, 'labels.png');
  }

  /** @param {[x: number, y: number, width: number, height: number]} box */
  #draw(...box) {
    this.whole.putImageData(this.#labels, 0, 0, ...box);
    this.wet.putImageData(this.#wet, 0, 0, ...box);
  }
}
