import { Camera, livePixels } from '../camera/camera.js';
import { opaqueCanvas, resize } from '../camera/feed.js';

/** @typedef {import('../camera/feed.js').Feed} Feed */

/** The camera, painted on the device. Its photos and clips are painted too. */
export class DeviceCamera extends Camera {
  #taken = opaqueCanvas({ willReadFrequently: true });
  #painted = opaqueCanvas();
  #painter;
  #listener;
  /** The feed, while it has a frame that has not been painted. @type {Feed | null} */
  #unpainted = null;
  #isPainting = false;

  /**
   * @param {import('./painter.js').Painter} painter It must have a style by the time that the camera starts.
   * @param {import('../camera/camera.js').CameraListener & { show(canvas: HTMLCanvasElement): void }} listener
   */
  constructor(painter, listener) {
    super({ paint: feed => this.#paintLive(feed), photograph: feed => this.#photograph(feed) }, listener);
    this.#painter = painter;
    this.#listener = listener;
  }

  /** A device that is slower than its camera goes straight on to the newest frame. @param {Feed} feed */
  async #paintLive(feed) {
    this.#unpainted = feed;
    if (this.#isPainting) return;
    this.#isPainting = true;
    try {
      while (this.#unpainted?.hasFrame) {
        const painting = this.#paint(this.#unpainted, livePixels, this.#painted);
        this.#unpainted = null;
        this.countFrame(await painting);
        this.recording?.add(this.#painted.canvas);
        this.#listener.show(this.#painted.canvas);
      }
    } catch (error) {
      this.fail(error);
    } finally {
      this.#isPainting = false;
    }
  }

  /** @param {Feed} feed */
  async #photograph(feed) {
    const photo = opaqueCanvas();
    await this.#paint(feed, Infinity, photo);
    const jpeg = await new Promise(encoded => photo.canvas.toBlob(encoded, 'image/jpeg', 0.95));
    return new File([jpeg], 'photo.jpg', { type: jpeg.type });
  }

  /** Resolves to the number of faces. @param {Feed} feed @param {number} mostPixels @param {CanvasRenderingContext2D} result */
  async #paint(feed, mostPixels, result) {
    const { width, height } = feed.draw(this.#taken, mostPixels);
    const { picture, faces } = await this.#painter.paint(this.#taken.getImageData(0, 0, width, height));
    resize(result.canvas, picture);
    result.putImageData(picture, 0, 0);
    return faces;
  }
}
