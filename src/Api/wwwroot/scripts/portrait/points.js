import { Zoom } from '../brush/zoom.js';
import { arrows, clamp, placeIn } from '../dom.js';
import { shape } from '../icons.js';
import { boundsOf, faceAt, firstOfFace, outlineOf, pointsInFace } from './faces.js';

// In the screen's pixels: a point's radius, and how near a pointer must come to take it.
const leastRadius = 1.2, mostRadius = 5, mouseReach = 14, fingerReach = 24;

/** Landmarks over a stage's picture, to move by pointer or keyboard. */
export class Points {
  #frame;
  #listener;
  #lines = shape('path', {});
  #dots = shape('g', {});
  #svg = shape('svg', { class: 'points', preserveAspectRatio: 'none' }, this.#lines, this.#dots);
  /** @type {Point} */
  #size = [1, 1];
  /** @type {{ from: Point, before: Point[], indices: number[] } | null} */
  #drag = null;

  /** @type {Point[]} */
  points = [];
  picked = 0;

  /**
   * @param {import('../stage/stage.js').Stage} stage
   * @param {{ moved(points: Point[], gesture?: string): void, say(words: string): void }} listener
   */
  constructor(stage, listener) {
    this.#frame = stage.frame;
    this.#listener = listener;
    stage.frame.append(this.#svg);
    this.zoom = new Zoom(stage, {
      start: event => this.#start(event),
      move: event => this.#follow(event),
      end: () => this.#end(),
      cancel: () => this.show(this.#drag?.before ?? this.points),
    });
    this.zoom.surface.ariaLabel = 'Landmarks';
    this.zoom.surface.addEventListener('keydown', event => this.#type(event));
    this.zoom.addEventListener('change', () => this.#draw());
  }

  /** @param {Point[]} points @param {Point} size The picture's, in the points' pixels. */
  show(points, size = this.#size) {
    [this.points, this.#size, this.#drag] = [points, size, null];
    this.picked = Math.min(this.picked, Math.max(0, points.length - 1));
    // The point 0 0 is the middle of the first pixel.
    this.#svg.setAttribute('viewBox', `-0.5 -0.5 ${size.join(' ')}`);
    if (this.#dots.childElementCount !== points.length) this.#dots.replaceChildren(...points.map(() => shape('circle', {})));
    this.#draw();
  }

  /** Fills the view with a face. @param {number} index Of the point that is picked. */
  closeIn(index) {
    this.picked = index % this.points.length;
    const [{ x, y, side }, [width, height]] = [boundsOf(faceAt(this.points, this.picked)), this.#size];
    this.zoom.closeIn([x / width, y / height], [1.6 * side / width, 1.6 * side / height]);
  }

  /** How many of the picture's pixels one of the screen's is. */
  get #unit() {
    return this.#size[0] / (this.#frame.getBoundingClientRect().width || 1);
  }

  /** @param {PointerEvent} event */
  #start(event) {
    if (!this.points.length) return;
    const from = this.#placeOf(event);
    const distances = this.points.map(([x, y]) => Math.hypot(x - from[0], y - from[1]));
    const nearest = Math.min(...distances);
    this.picked = distances.indexOf(nearest);
    const face = faceAt(this.points, this.picked);
    const isOnPoint = nearest < (event.pointerType === 'touch' ? fingerReach : mouseReach) * this.#unit;
    const others = nearest < boundsOf(face).side / 2 ? face.map((_, i) => firstOfFace(this.picked) + i) : [];
    this.#drag = { from, before: this.points, indices: isOnPoint ? [this.picked] : others };
    this.#draw();
  }

  /** @param {PointerEvent} event */
  #follow(event) {
    if (!this.#drag) return;
    const [{ from, before, indices }, to] = [this.#drag, this.#placeOf(event)];
    this.#move(before, indices, [to[0] - from[0], to[1] - from[1]]);
  }

  #end() {
    const hasMoved = this.#drag && String(this.#drag.before) !== String(this.points);
    this.#drag = null;
    if (hasMoved) this.#listener.moved(this.points);
  }

  /** @param {KeyboardEvent} event */
  #type(event) {
    const [turn, arrow] = [{ n: 1, p: this.points.length - 1 }[event.key.toLowerCase()], arrows[event.key]];
    if ((!turn && !arrow) || !this.points.length || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.picked = (this.picked + (turn ?? 0)) % this.points.length;
    const step = event.shiftKey ? 10 : 1;
    this.#move(this.points, [this.picked], arrow ? [step * arrow[0], step * arrow[1]] : [0, 0]);
    const [x, y] = this.points[this.picked] ?? [0, 0];
    this.zoom.reveal([x / this.#size[0], y / this.#size[1]]);
    if (arrow) this.#listener.moved(this.points, `landmark ${this.picked}`);
  }

  /** @param {Point[]} points @param {number[]} indices @param {Point} by */
  #move(points, indices, [dx, dy]) {
    this.points = points.map(([x, y], i) => indices.includes(i) ? [x + dx, y + dy] : [x, y]);
    this.#draw();
    this.#listener.say(`Point ${this.picked % pointsInFace + 1} is at ${this.points[this.picked]?.map(Math.round).join(', ')}`);
  }

  /** Each face's points are as large as suits it on the screen. */
  #draw() {
    const unit = this.#unit;
    let radius = 0;
    this.#svg.style.setProperty('--unit', `${unit}px`);
    this.#lines.setAttribute('d', outlineOf(this.points));
    this.points.forEach(([x, y], i) => {
      if (i % pointsInFace === 0) radius = clamp(boundsOf(faceAt(this.points, i)).side / 80, leastRadius * unit, mostRadius * unit);
      const dot = this.#dots.children[i];
      const attributes = { 'cx': x, 'cy': y, 'r': radius, 'stroke-width': radius / 4 };
      for (const [name, value] of Object.entries(attributes)) dot?.setAttribute(name, String(value));
      dot?.classList.toggle('picked', i === this.picked);
    });
  }

  /** @param {PointerEvent} event @returns {Point} */
  #placeOf(event) {
    const [x, y] = placeIn(this.#frame, event);
    return [x * this.#size[0] - 0.5, y * this.#size[1] - 0.5];
  }
}
