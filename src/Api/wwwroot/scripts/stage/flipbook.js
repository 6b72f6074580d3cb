import { clamp, make } from '../dom.js';

/**
 * @typedef {object} Pages
 * @property {number} width
 * @property {number} height
 * @property {number} seconds
 * @property {number[]} times When each begins.
 * @property {boolean} isAlbum Whether they are separate pictures, and no frames of a clip.
 * @property {(page: number, isAtRest: boolean) => Promise<Page>} fetch
 * @typedef {{ picture: CanvasImageSource, box: [x: number, y: number, width: number, height: number] }} Page
 */

/** Plays what a browser cannot, one picture after another. It has as much of a video element as the transport uses. */
export class Flipbook extends HTMLElement {
  #pages;
  #seconds = 0;
  #turns = 0;
  #timer = 0;
  paused = true;
  seeking = false;
  muted = true;

  /** @param {Pages} pages */
  constructor(pages) {
    super();
    this.#pages = pages;
    this.videoWidth = pages.width;
    this.videoHeight = pages.height;
    this.duration = pages.seconds;
    this.canvas = make('canvas', { width: pages.width, height: pages.height });
    this.append(this.canvas);
  }

  /** One that shows its first page. @param {Pages} pages */
  static async open(pages) {
    const flipbook = new Flipbook(pages);
    await flipbook.#draw();
    return flipbook;
  }

  get isAlbum() {
    return this.#pages.isAlbum;
  }

  get page() {
    return Math.max(0, this.#pages.times.findLastIndex(start => start <= this.#seconds + 1e-4));
  }

  get currentTime() {
    return this.#seconds;
  }

  set currentTime(seconds) {
    this.#seconds = clamp(seconds, 0, this.duration);
    this.seeking = true;
    this.#turn();
  }

  async play() {
    if (!this.paused) return;
    this.paused = false;
    this.dispatchEvent(new Event('play'));
    this.#turn();
  }

  pause() {
    if (this.paused) return;
    this.paused = true;
    this.dispatchEvent(new Event('pause'));
    this.#turn();
  }

  /** @param {() => void} callback */
  requestVideoFrameCallback(callback) {
    this.addEventListener('timeupdate', callback, { once: true });
  }

  /** Shows the present page and, while it plays, the next when that is due. A page that is late is waited for. */
  async #turn() {
    clearTimeout(this.#timer);
    const [turn, began] = [this.#turns + 1, performance.now()];
    await this.#draw().catch(() => this.pause());
    if (turn !== this.#turns) return;
    this.seeking = false;
    this.dispatchEvent(new Event('timeupdate'));
    if (this.paused) return;
    const next = this.#pages.times[this.page + 1];
    this.#timer = setTimeout(() => {
      this.#seconds = next ?? 0;
      this.#turn();
    }, 1000 * ((next ?? this.duration) - this.#seconds) - (performance.now() - began));
  }

  async #draw() {
    const turn = ++this.#turns;
    const { picture, box } = await this.#pages.fetch(this.page, this.paused);
    if (turn !== this.#turns) return;
    const [{ width, height }, [, , ownWidth, ownHeight]] = [this.canvas, box];
    const scale = Math.min(width / ownWidth, height / ownHeight);
    const [shownWidth, shownHeight] = this.isAlbum ? [scale * ownWidth, scale * ownHeight] : [width, height];
    const context = this.canvas.getContext('2d');
    context?.clearRect(0, 0, width, height);
    context?.drawImage(picture, ...box, (width - shownWidth) / 2, (height - shownHeight) / 2, shownWidth, shownHeight);
  }
}

customElements.define('flip-book', Flipbook);
