import { arrows, clamp, make, onDrag, placeIn } from '../dom.js';

/** Lies over the result, and turns a pointer or the keyboard into strokes on a sheet. */
export class Brush {
  #sheet;
  #finished;
  #ring = make('div', 'ring');
  /** From 0 to 1 each way. @type {Point} */
  #at = [0.5, 0.5];

  isDown = false;
  color = 0;
  /** As a share of the sheet's longer side. */
  width = 0.07;
  fills = false;

  /** @param {import('./sheet.js').Sheet} sheet @param {() => void} finished Called after each stroke. */
  constructor(sheet, finished) {
    this.#sheet = sheet;
    this.#finished = finished;
    sheet.whole.canvas.className = 'labels';
    const element = this.element = make('div', {
      className: 'easel',
      tabIndex: 0,
      role: 'application',
      ariaLabel: 'Labels. The arrow keys move the brush, and Space puts it down or lifts it.',
    }, sheet.whole.canvas, sheet.wet.canvas, this.#ring);
    onDrag(element, {
      start: event => this.#press(placeIn(element, event)),
      move: event => this.#move(placeIn(element, event)),
      end: () => this.#lift(),
    });
    element.addEventListener('pointermove', event => this.isDown || this.#move(placeIn(element, event)));
    element.onfocus = () => this.#move(this.#at);
    element.onblur = () => this.#lift();
    element.onkeydown = event => this.#type(event);
  }

  /** @param {KeyboardEvent} event */
  #type(event) {
    const [arrow, step] = [arrows[event.key], event.shiftKey ? 0.08 : 0.02];
    if (!arrow && event.key !== ' ') return;
    event.preventDefault();
    if (arrow) this.#move([clamp(this.#at[0] + step * arrow[0], 0, 0.999), clamp(this.#at[1] + step * arrow[1], 0, 0.999)]);
    else if (this.isDown) this.#lift();
    else this.#press(this.#at);
  }

  /** @param {Point} at */
  #press(at) {
    this.#at = at;
    this.isDown = true;
    if (!this.fills) return this.#move(at);
    this.#sheet.fill(this.#pixelOf(at), this.color);
    this.#lift();
  }

  /** @param {Point} to */
  #move(to) {
    const diameter = this.width * Math.max(...this.#sheet.size);
    if (this.isDown) this.#sheet.stroke(this.#pixelOf(this.#at), this.#pixelOf(to), diameter / 2, this.color);
    this.#at = to;
    const width = this.fills ? '8px' : `${100 * diameter / this.#sheet.size[0]}%`;
    Object.assign(this.#ring.style, { left: `${100 * to[0]}%`, top: `${100 * to[1]}%`, width });
  }

  #lift() {
    if (!this.isDown) return;
    this.isDown = false;
    this.#finished();
  }

  /** @param {Point} at @returns {Point} */
  #pixelOf([x, y]) {
    return [x * this.#sheet.size[0], y * this.#sheet.size[1]];
  }
}
