import { arrows, clamp, make, onDrag, placeIn, prefersStillness } from '../dom.js';
import { isAlbum, isMoving, sizeOf } from '../media.js';
import { Flipbook } from './flipbook.js';
import { Transport } from './transport.js';

/** Shows a result as large as there is room for, with what it was made from under a divider. */
export class Stage {
  #after = make('div', 'after');
  #before = make('div', 'before');
  #divider = make('div', { className: 'divider', role: 'slider', tabIndex: 0, ariaLabel: 'Divider between before and after' });
  #prompt = make('p', 'prompt');
  #split = 50;

  /** Has the picture's size, and takes overlays. */
  frame = make('div', { className: 'frame', hidden: true }, this.#after, this.#before, this.#divider);
  view = make('div', 'view', this.frame, this.#prompt);
  transport = new Transport();
  /** @type {Shown | HTMLCanvasElement | null} */
  media = null;

  constructor() {
    this.#divider.append(make('span', 'label', 'Before'), make('span', 'grip'), make('span', 'label', 'After'));
    onDrag(this.#divider, { move: event => this.divide(100 * placeIn(this.frame, event)[0]) });
    this.#divider.onkeydown = event => {
      const [step = 0] = arrows[event.key] ?? [];
      if (step) event.preventDefault();
      this.divide(this.#split + 5 * step);
    };
    this.divide(this.#split);
  }

  get size() {
    return this.media && ['--width', '--height'].map(side => this.frame.style.getPropertyValue(side)).join(' × ');
  }

  get canCompare() {
    return this.#before.childElementCount > 0;
  }

  get isComparing() {
    return this.frame.classList.contains('comparing');
  }

  set isComparing(isOn) {
    this.frame.classList.toggle('comparing', isOn);
  }

  /** @param {Shown | HTMLCanvasElement} media @param {string} description @param {Shown | null} before */
  show(media, description, before = null, plays = !prefersStillness()) {
    const [width, height] = media instanceof HTMLCanvasElement ? [media.width, media.height] : sizeOf(media);
    this.frame.style.setProperty('--width', String(width));
    this.frame.style.setProperty('--height', String(height));
    this.frame.hidden = false;
    Object.assign(media, media instanceof HTMLImageElement ? { alt: description } : { ariaLabel: description });
    if (media instanceof HTMLCanvasElement || media instanceof Flipbook) media.role = 'img';
    this.media = media;
    this.#after.replaceChildren(media);
    if (before !== this.#before.firstChild) this.#before.replaceChildren(...before ? [before] : []);
    this.transport.drive(...[media, before].filter(isMoving));
    if (plays && !isAlbum(media)) this.transport.play();
  }

  /** Lays stills over the result and over its target, or takes them away. @param {Shown | null} after @param {Shown | null} before */
  cover(after, before) {
    for (const old of this.frame.querySelectorAll('.still')) old.remove();
    for (const still of [after, before]) still?.classList.add('still');
    if (after) this.#after.append(after);
    if (before) this.#before.append(before);
  }

  clear() {
    this.frame.hidden = true;
    this.media = null;
    this.#after.replaceChildren();
    this.#before.replaceChildren();
    this.transport.drive();
  }

  /** Says over the picture why it is not the one wanted, or nothing. @param {string} words */
  prompt(words) {
    this.#prompt.textContent = words;
  }

  /** @param {number} split How much of the target shows, in per cent. */
  divide(split) {
    this.#split = clamp(split, 0, 100);
    this.#divider.ariaValueNow = String(Math.round(this.#split));
    this.frame.style.setProperty('--split', `${this.#split}%`);
  }
}
