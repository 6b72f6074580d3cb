import { arrows, clamp, make, onDrag, onDrop, placeIn } from '../dom.js';
import { shape } from '../icons.js';
import { newCanvas, sizeOf } from '../media.js';

// A file that is dropped this near a marker means that marker's frame.
const snapPixels = 14;

/** The clip from left to right, with markers above it and the paint's error over it. Each frame has an equal share of the width. */
export class Timeline {
  #markers = make('div', 'markers');
  #strip = make('div', 'strip');
  #curve = shape('path', {});
  #chart = shape('svg', { 'class': 'chart', 'preserveAspectRatio': 'none', 'aria-hidden': 'true' }, this.#curve);
  #track = make('div', { className: 'track', role: 'slider', tabIndex: 0, ariaLabel: 'Frame', ariaValueMin: '0' }, this.#strip, this.#chart,
    make('div', 'playhead'));

  #go;
  #frames = 1;
  #frame = 0;
  /** @type {Advice[]} */
  #marked = [];

  element = make('div', 'timeline', this.#markers, this.#track);

  /** @param {(frame: number) => void} go @param {(files: File[], frame: number) => void} drop */
  constructor(go, drop) {
    this.#go = go;
    onDrag(this.#track, { move: event => go(this.#frameAt(event)) });
    onDrop(this.element, (files, event) => {
      const [frame, reach] = [this.#frameAt(event), snapPixels * this.#frames / this.#track.clientWidth];
      drop(files, this.#marked.find(marker => Math.abs(marker.frame - frame) <= reach)?.frame ?? frame);
    });
    this.#track.onkeydown = event => {
      const step = { Home: -Infinity, End: Infinity, PageUp: 10, PageDown: -10 }[event.key] ?? arrows[event.key]?.[0];
      if (!step) return;
      event.preventDefault();
      go(clamp(this.#frame + step * (event.shiftKey ? 10 : 1), 0, this.#frames - 1));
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
    this.#markers.replaceChildren(...within.map(({ frame, kind, words }) => {
      const label = `${words}: frame ${frame}`;
      const marker = make('button', { type: 'button', className: kind, ariaLabel: label, title: label, onclick: () => this.#go(frame) });
      marker.style.left = this.#placeOf(frame);
      return marker;
    }));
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

  /** @param {number} frame */
  #placeOf(frame) {
    return `${100 * (frame + 0.5) / this.#frames}%`;
  }

  /** @param {MouseEvent} event */
  #frameAt(event) {
    return clamp(Math.floor(placeIn(this.#track, event)[0] * this.#frames), 0, this.#frames - 1);
  }
}
