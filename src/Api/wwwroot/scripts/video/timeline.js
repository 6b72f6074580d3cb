import { arrows, clamp, make, onDrag, onDrop, placeIn } from '../dom.js';
import { shape } from '../icons.js';
import { newCanvas, sizeOf } from '../media.js';

// A file that is dropped this near the playhead or a hollow marker means that frame. A marker that moves less was clicked.
const snapPixels = 14, clickPixels = 4;

/**
 * @typedef {object} TimelineListener
 * @property {(frame: number) => void} go
 * @property {(files: File[], frame: number) => void} drop
 * @property {(from: number, to: number) => void} moveKey
 */

/** The clip from left to right, with markers above it and the paint's error over it. Each frame has an equal share of the width. */
export class Timeline {
  #markers = make('div', 'markers');
  #strip = make('div', 'strip');
  #curve = shape('path', {});
  #chart = shape('svg', { 'class': 'chart', 'preserveAspectRatio': 'none', 'aria-hidden': 'true' }, this.#curve);
  #landing = make('span', 'landing');
  #track = make('div', { className: 'track', role: 'slider', tabIndex: 0, ariaLabel: 'Frame', ariaValueMin: '0' }, this.#strip, this.#chart,
    make('div', 'playhead'), this.#landing);

  #listener;
  #frames = 1;
  #frame = 0;
  /** @type {Advice[]} */
  #marked = [];

  element = make('div', 'timeline', this.#markers, this.#track);

  /** @param {TimelineListener} listener */
  constructor(listener) {
    this.#listener = listener;
    onDrag(this.#track, { move: event => listener.go(this.#frameAt(event)) });
    onDrop(this.element, (files, event) => listener.drop(files, this.#landingOf(event)));
    this.element.addEventListener('dragover', event => {
      const frame = this.#landingOf(event);
      this.#landing.textContent = this.#hasKey(frame) ? `Replace the key on frame ${frame}` : `Frame ${frame}`;
      this.#landing.style.setProperty('--at', this.#placeOf(frame));
    });
    this.#track.onkeydown = event => {
      const step = { Home: -Infinity, End: Infinity, PageUp: 10, PageDown: -10 }[event.key] ?? arrows[event.key]?.[0];
      if (!step) return;
      event.preventDefault();
      listener.go(clamp(this.#frame + step * (event.shiftKey ? 10 : 1), 0, this.#frames - 1));
    };
  }

  /** @param {import('./footage.js').Footage} footage */
  async load(footage) {
    this.#frames = footage.frames;
    this.#marked = [];
    this.#markers.replaceChildren();
    this.#track.ariaValueMax = String(footage.frames - 1);
    const strip = make('div', 'strip');
    this.#strip.replaceWith(this.#strip = strip);
    const { count, sheet } = await footage.strip(Math.max(6, Math.round(innerWidth / 120)));
    if (!sheet) return;
    const [width, height] = sizeOf(sheet);
    strip.append(...Array.from({ length: count }, (_, i) => {
      const tile = newCanvas(width / count, height);
      tile.drawImage(sheet, -i * width / count, 0);
      return tile.canvas;
    }));
  }

  /** @param {number} frame */
  show(frame) {
    this.#frame = frame;
    this.#track.ariaValueNow = String(frame);
    this.#track.style.setProperty('--at', this.#placeOf(frame));
  }

  /** @param {Advice[]} markers */
  mark(markers) {
    const within = markers.filter(marker => marker.frame < this.#frames);
    if (JSON.stringify(within) === JSON.stringify(this.#marked)) return;
    this.#marked = within;
    this.#markers.replaceChildren(...within.map(advice => this.#marker(advice)));
  }

  /** Higher is weaker, and a frame that no key reaches is weakest. @param {Confidence['frames']} frames */
  chart(frames) {
    const worst = frames.reduce((most, { error }) => Math.max(most, error ?? 0), 1);
    const points = frames.map(({ frame, error }) => `${frame + 0.5} ${1 - 0.92 * (error ?? worst) / worst}`);
    const [first = 0, last = 0] = [frames[0]?.frame, frames.at(-1)?.frame];
    this.#chart.setAttribute('viewBox', `0 0 ${this.#frames} 1`);
    this.#curve.setAttribute('d', points.length ? `M${first} 1.1L${points.join('L')}L${last + 1} 1.1` : '');
    this.element.classList.toggle('charted', points.length > 0);
  }

  /** @param {Advice} advice */
  #marker({ frame, kind, words }) {
    const label = `${words}: frame ${frame}`;
    const marker = make('button', { type: 'button', className: kind, ariaLabel: label, title: label });
    marker.dataset.frame = String(frame);
    marker.style.left = this.#placeOf(frame);
    let drag = { x: 0, to: frame };
    marker.onclick = () => this.#listener.go(drag.to);
    if (kind !== 'key') return marker;
    onDrag(marker, {
      start: event => drag = { x: event.clientX, to: frame },
      move: event => {
        const to = Math.abs(event.clientX - drag.x) < clickPixels ? frame : this.#frameAt(event);
        if (to !== frame && this.#hasKey(to)) return;
        marker.style.left = this.#placeOf(drag.to = to);
        this.#listener.go(to);
      },
      end: () => this.#listener.moveKey(frame, drag.to),
    });
    return marker;
  }

  /** Nothing snaps to a key, which would replace it. Only its own marker or its own frame does that. @param {DragEvent} event */
  #landingOf(event) {
    if (event.target instanceof HTMLElement && event.target.dataset.frame) return Number(event.target.dataset.frame);
    const [frame, reach] = [this.#frameAt(event), snapPixels * this.#frames / this.#track.clientWidth];
    const near = [this.#frame, ...this.#marked.map(marker => marker.frame)]
      .filter(other => Math.abs(other - frame) <= reach && !this.#hasKey(other));
    return near.sort((one, other) => Math.abs(one - frame) - Math.abs(other - frame))[0] ?? frame;
  }

  /** @param {number} frame */
  #hasKey(frame) {
    return this.#marked.some(marker => marker.kind === 'key' && marker.frame === frame);
  }

  /** @param {number} frame */
  #placeOf(frame) {
    return `${100 * (frame + 0.5) / this.#frames}%`;
  }

  /** @param {MouseEvent} event */
  #frameAt(event) {
    return clamp(Math.floor(placeIn(this.#track, event)[0] * this.#frames), 0, this.#frames - 1);
  }
}
