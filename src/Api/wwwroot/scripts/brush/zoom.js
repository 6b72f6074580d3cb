import { arrows, button, clamp, make, placeIn } from '../dom.js';

const mostScale = 32, scaleStep = 1.5, panPixels = 60;

// A wheel's notch is about 100, and a pinch on a touchpad comes as many small turns with Ctrl.
const wheelPerDoubling = 300, pinchPerDoubling = 70;

const [penEraser, mainButton] = [5, 0];

/**
 * What one pointer does on the picture.
 * @typedef {object} Gesture
 * @property {(event: PointerEvent) => void} start
 * @property {(event: PointerEvent) => void} move
 * @property {() => void} end
 * @property {() => void} cancel It was the first finger of two, or the browser took it away.
 */

/** Zooms and pans a stage's picture, and leaves every other gesture to a tool. It sends `change` as the picture moves. */
export class Zoom extends EventTarget {
  #frame;
  #gesture;
  /** The point of the picture that lies in the middle of the view, from 0 to 1 each way. @type {Point} */
  #centre = [0.5, 0.5];
  /** Where each pointer that is down was last. @type {Map<number, Point>} */
  #pointers = new Map();
  /** The pointer that the tool has. @type {PointerEvent | null} */
  #tool = null;
  #hand = button('Move the picture', () => this.#show(!this.#isHand), { icon: 'hand', kind: 'quiet bare' });
  #fit = button('Fit the picture', () => this.reset(), { kind: 'quiet' });
  #isHand = false;

  scale = 1;
  /** Covers the view, and takes the pointer and the keys. */
  surface = make('div', { className: 'easel', tabIndex: 0, role: 'application' });
  controls = make('div', { className: 'zoom', role: 'group', ariaLabel: 'Zoom' }, this.#hand,
    button('Zoom out', () => this.#zoomBy(1 / scaleStep), { icon: 'minus', kind: 'quiet bare' }), this.#fit,
    button('Zoom in', () => this.#zoomBy(scaleStep), { icon: 'plus', kind: 'quiet bare' }));

  /** @param {{ view: HTMLElement, frame: HTMLElement }} stage @param {Gesture} gesture */
  constructor({ view, frame }, gesture) {
    super();
    this.#frame = frame;
    this.#gesture = gesture;
    view.classList.add('zoomable');
    view.append(this.surface, this.controls);
    this.surface.onpointerdown = event => this.#press(event);
    this.surface.onpointermove = event => this.#move(event);
    this.surface.onpointerup = event => this.#lift(event, gesture.end);
    this.surface.onpointercancel = event => this.#lift(event, gesture.cancel);
    this.surface.oncontextmenu = event => event.preventDefault();
    this.surface.addEventListener('wheel', event => this.#turn(event), { passive: false });
    this.surface.addEventListener('keydown', event => this.#type(event));
    new ResizeObserver(() => this.#show()).observe(frame);
  }

  reset() {
    this.scale = 1;
    this.#show();
  }

  /** Fills the view with a part of the picture. @param {Point} centre @param {Point} extent Both as shares of the picture. */
  closeIn(centre, [width, height]) {
    const [room, frame] = [this.surface, this.#frame];
    const scale = Math.min(room.clientWidth / frame.offsetWidth / width, room.clientHeight / frame.offsetHeight / height);
    this.scale = clamp(scale, 1, mostScale);
    this.#centre = centre;
    this.#show();
  }

  /** Pans just far enough for a point of the picture to be seen. @param {Point} at */
  reveal([x, y]) {
    const [room, box] = [this.surface.getBoundingClientRect(), this.#frame.getBoundingClientRect()];
    const [left, top] = [box.left + x * box.width, box.top + y * box.height];
    this.#panBy(clamp(left, room.left + panPixels, room.right - panPixels) - left,
      clamp(top, room.top + panPixels, room.bottom - panPixels) - top);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    // A hand rests on the screen while its pen draws.
    if (this.#tool && this.#tool.pointerType !== 'touch') return;
    if (this.#tool) this.#gesture.cancel();
    if (event.pointerType !== 'touch') this.#pointers.clear();
    this.surface.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, [event.clientX, event.clientY]);
    const isTool = this.#pointers.size === 1 && !this.#isHand && (event.button === mainButton || event.button === penEraser);
    this.#tool = isTool ? event : null;
    if (isTool) this.#gesture.start(event);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    if (!this.#pointers.has(event.pointerId)) return;
    const before = spreadOf([...this.#pointers.values()]);
    const after = spreadOf([...this.#pointers.set(event.pointerId, [event.clientX, event.clientY]).values()]);
    if (this.#tool) return this.#gesture.move(event);
    this.#panBy(after.clientX - before.clientX, after.clientY - before.clientY);
    if (before.reach) this.#zoomBy(after.reach / before.reach, new MouseEvent('pinch', after));
  }

  /** @param {PointerEvent} event @param {() => void} finish */
  #lift(event, finish) {
    this.#pointers.delete(event.pointerId);
    if (event.pointerId !== this.#tool?.pointerId) return;
    this.#tool = null;
    finish();
  }

  /** @param {WheelEvent} event */
  #turn(event) {
    event.preventDefault();
    const { deltaX, deltaY } = event;
    if (event.shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) this.#panBy(-deltaX, -deltaY);
    else this.#zoomBy(2 ** clamp(-deltaY / (event.ctrlKey ? pinchPerDoubling : wheelPerDoubling), -0.5, 0.5), event);
  }

  /** @param {KeyboardEvent} event */
  #type(event) {
    const isCommand = event.ctrlKey || event.metaKey;
    const arrow = isCommand ? arrows[event.key] : undefined;
    const factor = isCommand ? undefined : { '+': scaleStep, '=': scaleStep, '-': 1 / scaleStep, '0': 1 / mostScale }[event.key];
    if (!arrow && !factor) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (arrow) this.#panBy(-panPixels * arrow[0], -panPixels * arrow[1]);
    if (factor) this.#zoomBy(factor);
  }

  /** @param {number} factor @param {MouseEvent} [pivot] What lies under it stays there. */
  #zoomBy(factor, pivot) {
    const scale = clamp(this.scale * factor, 1, mostScale);
    const [x, y] = pivot ? placeIn(this.#frame, pivot) : this.#centre;
    this.#centre = [x + (this.#centre[0] - x) * this.scale / scale, y + (this.#centre[1] - y) * this.scale / scale];
    this.scale = scale;
    this.#show();
  }

  /** @param {number} dx @param {number} dy In the screen's pixels. */
  #panBy(dx, dy) {
    const { width, height } = this.#frame.getBoundingClientRect();
    if (width) this.#centre = [this.#centre[0] - dx / width, this.#centre[1] - dy / height];
    this.#show();
  }

  #show(isHand = this.#isHand) {
    // From twice the size on, even a corner can come to the middle.
    const slack = Math.min(0.5, (this.scale - 1) / 2);
    const [x, y] = this.#centre = [clamp(this.#centre[0], 0.5 - slack, 0.5 + slack), clamp(this.#centre[1], 0.5 - slack, 0.5 + slack)];
    this.#frame.style.transform = `scale(${this.scale}) translate(${100 * (0.5 - x)}%, ${100 * (0.5 - y)}%)`;
    this.#isHand = isHand && this.scale > 1;
    this.#hand.hidden = this.scale === 1;
    this.#hand.ariaPressed = String(this.#isHand);
    this.#fit.textContent = `${Math.round(100 * this.scale)} %`;
    this.surface.classList.toggle('hand', this.#isHand);
    this.dispatchEvent(new Event('change'));
  }
}

/** The middle of some pointers, and how far they are from it. @param {Point[]} points */
function spreadOf(points) {
  const clientX = points.reduce((sum, [x]) => sum + x, 0) / points.length;
  const clientY = points.reduce((sum, [, y]) => sum + y, 0) / points.length;
  return { clientX, clientY, reach: points.reduce((sum, [x, y]) => sum + Math.hypot(x - clientX, y - clientY), 0) };
}
