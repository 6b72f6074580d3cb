import { encode, fileOf } from '../media.js';
import * as api from '../service/api.js';
import { Camera, livePixels } from './camera.js';
import { opaqueCanvas, resize } from './feed.js';

const liveQuality = 0.8;

// One frame is painted while the next travels. More would only wait.
const mostUnanswered = 2;

// An answer begins with the frame's number in four bytes, and the count of faces in one.
const tagBytes = 4;

// A line that has gone dead closes no socket, so silence counts as a loss too.
const retryMilliseconds = 1000, silenceMilliseconds = 10_000;

/** @typedef {import('./feed.js').Feed} Feed */
/** @typedef {() => Promise<Record<string, unknown>>} Settings Gives a portrait job's fields, without a target. */

/** The camera, painted by the service over a socket. Its photos and clips are unpainted, for a job to paint at full quality. */
export class StudioCamera extends Camera {
  #taken = opaqueCanvas({ willReadFrequently: true });
  #whole = opaqueCanvas();
  #painted = opaqueCanvas();
  #listener;
  /** @type {Settings | null} */
  #settings = null;
  /** @type {WebSocket | null} */
  #socket = null;
  #sentSettings = '';
  /** What the service takes in a frame. Nothing, until it is ready. */
  #maxPixels = 0;
  /** The feed, while it has a frame that has not been sent. @type {Feed | null} */
  #unsent = null;
  #sent = 0;
  #answered = 0;
  #drawn = 0;
  #sentAt = 0;
  #retryAt = 0;

  /** @param {import('./camera.js').CameraListener & { show(canvas: HTMLCanvasElement): void }} listener */
  constructor(listener) {
    super({
      paint: feed => this.#paint(feed),
      photograph: async feed => fileOf(feed.draw(this.#whole), 'photo.jpg', 'image/jpeg'),
    }, listener);
    this.#listener = listener;
  }

  /** @override */
  stop() {
    super.stop();
    this.#disconnect();
    this.#settings = this.#unsent = null;
  }

  /** @param {Settings} settings It is asked again for each connection, since the service may have lost its uploads. */
  configure(settings) {
    this.#settings = settings;
    if (this.#socket?.readyState === WebSocket.OPEN) this.#sendSettings(this.#socket);
  }

  /** A session that ended while the page was hidden begins again here, when it is seen. @param {Feed} feed */
  #paint(feed) {
    this.#unsent = feed;
    if (this.#maxPixels && this.#sent > this.#answered && performance.now() > this.#sentAt + silenceMilliseconds) this.#lose();
    if (!this.#socket && this.#settings && performance.now() > this.#retryAt) this.#connect();
    this.#sendFrame();
    this.recording?.add(feed.draw(this.#whole));
  }

  #sendFrame() {
    if (!this.#maxPixels || !this.#unsent || this.#sent - this.#answered >= mostUnanswered) return;
    const jpeg = encode(this.#unsent.draw(this.#taken, Math.min(livePixels, this.#maxPixels)), 'image/jpeg', liveQuality);
    const message = new Uint8Array(tagBytes + jpeg.length);
    new DataView(message.buffer).setUint32(0, ++this.#sent);
    message.set(jpeg, tagBytes);
    this.#socket?.send(message);
    this.#unsent = null;
    this.#sentAt = performance.now();
  }

  /** @param {WebSocket} socket */
  async #sendSettings(socket) {
    const settings = this.#settings;
    const isCurrent = () => socket === this.#socket && settings === this.#settings;
    try {
      const text = JSON.stringify(await settings?.());
      if (!isCurrent() || text === this.#sentSettings) return;
      socket.send(this.#sentSettings = text);
      this.#maxPixels = 0;
    } catch (error) {
      if (isCurrent()) this.#refuse(error);
    }
  }

  #connect() {
    const url = new URL('v1/live/portrait', location.href.replace(/^http/, 'ws'));
    const socket = this.#socket = new WebSocket(url, ['likewise.v1', ...api.key.get() ? [`bearer.${api.key.get()}`] : []]);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => this.#sendSettings(socket);
    socket.onclose = () => {
      this.#lose();
      // A browser does not say why a socket failed. A request tells an outage, which the page then names, from a refused key.
      api.request('v1/methods').catch(error => error.status === 401 && this.isOn && this.#refuse(error));
    };
    socket.onmessage = ({ data }) => {
      if (data instanceof ArrayBuffer) return this.#receive(data);
      const message = JSON.parse(data);
      if (message.type === 'ready') this.#ready(message.maxPixels);
      else if (message.code === 'idle') this.#disconnect();
      else if (message.code === 'too_many_sessions') this.#lose('The service has too many cameras. Waiting for a turn…');
      else this.#refuse(new api.Refusal(message));
    };
  }

  /** @param {number} maxPixels */
  #ready(maxPixels) {
    this.#maxPixels = maxPixels;
    this.#sentAt = performance.now();
  }

  #disconnect() {
    if (this.#socket) this.#socket.onopen = this.#socket.onclose = this.#socket.onmessage = null;
    this.#socket?.close();
    this.#socket = null;
    this.#sentSettings = '';
    this.#maxPixels = 0;
    this.#answered = this.#drawn = this.#sent;
  }

  #lose(trouble = 'No connection to the service. Trying again…') {
    this.#disconnect();
    this.#retryAt = performance.now() + retryMilliseconds;
    this.#painted.canvas.classList.add('stale');
    this.explain(trouble);
  }

  /** The same settings would be refused again, so it waits for others. @param {unknown} error */
  #refuse(error) {
    if (api.isOutage(error)) return this.#lose();
    this.#lose('Paused');
    this.#settings = null;
    this.#listener.fail(error);
  }

  /** @param {ArrayBuffer} answer */
  async #receive(answer) {
    const header = new DataView(answer), { canvas } = this.#painted;
    const number = this.#answered = header.getUint32(0);
    const decoded = createImageBitmap(new Blob([new Uint8Array(answer, tagBytes + 1)], { type: 'image/jpeg' }));
    this.#sendFrame();
    const picture = await decoded;
    if (number > this.#drawn) {
      this.#drawn = number;
      resize(canvas, picture);
      this.#painted.drawImage(picture, 0, 0);
      canvas.classList.toggle('stale', false);
      this.countFrame(header.getUint8(tagBytes));
      this.#listener.show(canvas);
    }
    picture.close();
  }
}
