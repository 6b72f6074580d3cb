import { arrows, button, clamp, make, placeIn } from '../dom.js';
import { drawableOf, newCanvas } from '../media.js';
import { clear, pixelsOf, wordsOf } from './pixels.js';
import { Sheet } from './sheet.js';
import { Tools } from './tools.js';
import { Zoom } from './zoom.js';

/**
 * What is painted.
 * @typedef {object} Subject
 * @property {File | ImageData | undefined} painting As it stands. Without one, the brush rests.
 * @property {(file: File) => void} set Takes the painting after each stroke.
 * @property {string} name Of that file.
 * @property {import('./tools.js').Label[]} [palette] Without one, any colour is painted, with smooth edges.
 * @property {number} [ground] What the eraser leaves, if not transparency.
 * @property {(pixels: ImageData) => void} [prepare] Changes a painting that has been loaded.
 */

// A pen that barely touches draws this share of the width.
const lightestPen = 0.15;
const penEraser = 32;
const hardFeather = 0.01, softFeather = 0.9;

/** Turns a pointer or the keyboard into strokes over a stage's picture. Each stroke is one new file, and so one step to undo. */
export class Brush {
  #stage;
  #sheet = new Sheet();
  #tools;
  #ring = make('div', 'ring');
  #excuse = make('small', { className: 'excuse', role: 'status' });
  #shows = button('Show the paint', () => this.showsPaint = !this.showsPaint, { icon: 'layers', kind: 'quiet bare' });
  /** @type {Subject | null} */
  #subject = null;
  /** What the sheet holds, or soon will. @type {Subject['painting']} */
  #loaded;
  #isReady = false;
  /** From 0 to 1 each way. @type {Point} */
  #at = [0.5, 0.5];
  /** @type {{ color: number, last: import('./sheet.js').Dab | null } | null} */
  #stroke = null;

  /** @param {import('../stage/stage.js').Stage} stage @param {Element[]} actions They join the tools. */
  constructor(stage, ...actions) {
    this.#stage = stage;
    this.#tools = new Tools(...actions, this.#shows,
      button('Erase everything', () => this.#eraseAll(), { icon: 'trash', kind: 'quiet bare' }));
    this.tools = this.#tools.element;
    this.zoom = new Zoom(stage, {
      start: event => this.#start(event),
      move: event => this.#drag(event),
      end: () => this.#lift(),
      cancel: () => this.#cancel(),
    });
    this.#sheet.whole.canvas.className = 'paint';
    this.#sheet.wet.canvas.className = 'wet';
    stage.frame.append(this.#sheet.whole.canvas, this.#sheet.wet.canvas);

    const { surface } = this.zoom;
    surface.ariaLabel = 'Painting. The arrow keys move the brush, and Space puts it down or lifts it.';
    surface.append(this.#ring, this.#excuse);
    surface.addEventListener('pointermove', event => this.#stroke || this.#move(placeIn(stage.frame, event)));
    surface.addEventListener('keydown', event => this.#type(event));
    surface.onfocus = () => this.#showRing();
    surface.onblur = () => this.#lift();
    for (const part of [this.zoom, this.#tools]) part.addEventListener('change', () => this.#showRing());
    this.showsPaint = true;
  }

  /** Otherwise only the strokes since `dry` are seen. */
  get showsPaint() {
    return this.#shows.ariaPressed === 'true';
  }

  set showsPaint(isOn) {
    this.#shows.ariaPressed = String(isOn);
    this.#stage.frame.classList.toggle('unpainted', !isOn);
  }

  /** Call it after every change. It loads only a painting that it did not paint itself. @param {Subject | null} subject */
  show(subject) {
    this.#subject = subject;
    if (subject) this.#tools.offer(subject.palette ?? null, subject.ground ?? clear);
    if (subject?.painting !== this.#loaded) this.#load(subject?.painting);
    this.tools.hidden = !subject;
    this.zoom.surface.hidden = this.zoom.controls.hidden = this.#sheet.whole.canvas.hidden = !subject?.painting;
  }

  /** Says that the picture under the brush now shows the strokes. */
  dry() {
    if (!this.#stroke) this.#sheet.dry();
  }

  /** @param {Subject['painting']} painting */
  async #load(painting) {
    this.#cancel();
    this.#loaded = painting;
    this.#isReady = false;
    this.zoom.surface.ariaBusy = 'true';
    const pixels = painting instanceof File
      ? await pixelsOf(painting, this.#subject?.palette ? 'data' : 'picture')
      : painting && new ImageData(painting.data.slice(), painting.width);
    if (painting !== this.#loaded) return;
    if (pixels) this.#subject?.prepare?.(pixels);
    const isUnreadable = !pixels && painting instanceof File;
    this.#excuse.textContent = isUnreadable ? `This browser cannot paint on ${painting.name}. Save it as PNG to do that.` : '';
    this.#sheet.load(pixels ?? new ImageData(1, 1));
    this.#isReady = Boolean(pixels);
    this.zoom.surface.ariaBusy = 'false';
  }

  /** @param {PointerEvent} event */
  #start(event) {
    const tool = event.altKey ? 'picker' : event.buttons & penEraser ? 'eraser' : this.#tools.tool;
    this.#press(placeIn(this.#stage.frame, event), tool, pressureOf(event));
  }

  /** A pen reports far more often than the screen is drawn. @param {PointerEvent} event */
  #drag(event) {
    const moves = event.getCoalescedEvents?.() ?? [];
    for (const move of moves.length ? moves : [event]) this.#move(placeIn(this.#stage.frame, move), pressureOf(move));
  }

  /** @param {KeyboardEvent} event */
  #type(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, step] = [arrows[event.key], (event.shiftKey ? 0.08 : 0.02) / this.zoom.scale];
    if (!arrow && event.key !== ' ') return this.#tools.type(event.key);
    event.preventDefault();
    if (arrow) {
      this.#move([clamp(this.#at[0] + step * arrow[0], 0, 1), clamp(this.#at[1] + step * arrow[1], 0, 1)]);
      this.zoom.reveal(this.#at);
    } else if (!event.repeat) {
      if (this.#stroke) this.#lift();
      else this.#press(this.#at, this.#tools.tool);
    }
  }

  /** @param {Point} at @param {import('./tools.js').Tool} tool */
  #press(at, tool, pressure = 1) {
    this.#lift();
    const isOnPicture = at.every(share => share >= 0 && share <= 1);
    if (!this.#isReady || (!isOnPicture && (tool === 'fill' || tool === 'picker'))) return;
    if (tool === 'picker') return this.#tools.take(this.#colorAt(at));
    const color = tool === 'eraser' ? this.#subject?.ground ?? clear : this.#tools.color;
    this.#sheet.beginStroke();
    this.#stroke = { color, last: tool === 'fill' ? null : this.#dabAt(at, pressure) };
    if (tool === 'fill') this.#sheet.fill(this.#pixelOf(at), color);
    this.#move(at, pressure);
  }

  /** @param {Point} to */
  #move(to, pressure = 1) {
    this.#at = to;
    this.#showRing();
    if (!this.#stroke?.last) return;
    const feather = this.#tools.isSoft ? softFeather : hardFeather;
    const dab = this.#dabAt(to, pressure);
    this.#sheet.line(this.#stroke.last, dab, this.#stroke.color, this.#tools.palette ? 0 : feather);
    this.#stroke.last = dab;
  }

  #lift() {
    if (!this.#stroke) return;
    this.#stroke = null;
    if (this.#sheet.hasChanged) this.#subject?.set(this.#loaded = this.#sheet.toFile(this.#subject.name));
  }

  #cancel() {
    if (this.#stroke) this.#sheet.takeBackStroke();
    this.#stroke = null;
  }

  #eraseAll() {
    if (!this.#isReady) return;
    this.#stroke = { color: this.#subject?.ground ?? clear, last: null };
    this.#sheet.beginStroke();
    this.#sheet.flood(this.#stroke.color);
    this.#lift();
  }

  /** A label is taken from the sheet, and a free colour from all that is seen. @param {Point} at */
  #colorAt(at) {
    const [[x, y], { media }] = [this.#pixelOf(at), this.#stage];
    if (this.#tools.palette) return this.#sheet.colorAt([x, y]);
    const spot = newCanvas(1, 1, { willReadFrequently: true });
    for (const layer of [drawableOf(media), this.showsPaint && this.#sheet.whole.canvas]) {
      if (layer) spot.drawImage(layer, -Math.floor(x), -Math.floor(y), ...this.#sheet.size);
    }
    return wordsOf(spot.getImageData(0, 0, 1, 1))[0] ?? clear;
  }

  /** The brush keeps its width on the screen, so zooming in makes it finer. @param {Point} at @param {number} pressure */
  #dabAt(at, pressure) {
    const [x, y] = this.#pixelOf(at);
    return { x, y, radius: Math.max(Math.SQRT1_2, pressure * this.#tools.width * Math.max(...this.#sheet.size) / this.zoom.scale / 2) };
  }

  /** @param {Point} at @returns {Point} */
  #pixelOf([x, y]) {
    return [x * this.#sheet.size[0], y * this.#sheet.size[1]];
  }

  #showRing() {
    const [room, box] = [this.zoom.surface.getBoundingClientRect(), this.#stage.frame.getBoundingClientRect()];
    const hasWidth = this.#tools.tool === 'brush' || this.#tools.tool === 'eraser';
    Object.assign(this.#ring.style, {
      left: `${box.left - room.left + this.#at[0] * box.width}px`,
      top: `${box.top - room.top + this.#at[1] * box.height}px`,
      width: `${hasWidth ? this.#tools.width * Math.max(box.width, box.height) / this.zoom.scale : 8}px`,
    });
  }
}

/** A mouse and most fingers have no pressure. @param {PointerEvent} event */
const pressureOf = event => event.pointerType === 'pen' ? lightestPen + (1 - lightestPen) * event.pressure : 1;
