import { make } from '../dom.js';
import { encode, fileOf, newCanvas } from '../media.js';
import * as api from '../service/api.js';

const livePixels = 640 * 480, liveQuality = 0.8;

// One frame is painted while the next travels. More would only wait.
const mostUnanswered = 2;

// An answer begins with the frame's number in four bytes, and the count of faces in one.
const tagBytes = 4;

/** @type {Record<string, string | undefined>} */
const excuses = {
  NotAllowedError: 'The browser was not allowed to use the camera. Allow it for this page, and try again.',
  NotFoundError: 'No camera was found.',
  NotReadableError: 'The camera is in use by another program.',
};

/** Sends the camera's frames to the service, and draws those that come back painted. */
export class Camera {
  #video = make('video', { muted: true, playsInline: true });
  #taken = newCanvas(1, 1, { alpha: false, willReadFrequently: true });
  #painted = newCanvas(1, 1, { alpha: false });
  #listener;
  /** @type {WebSocket | null} */
  #socket = null;
  #settings = '';
  /** What the service takes in a frame. Nothing, until it is ready. */
  #maxPixels = 0;
  #sent = 0;
  #answered = 0;
  #drawn = 0;
  #hasUnsentFrame = false;
  #isStopped = false;

  /** @param {{ show(canvas: HTMLCanvasElement, faces: number): void, fail(error: unknown): void }} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  get isOn() {
    return this.#video.videoWidth > 0;
  }

  async start() {
    if (!navigator.mediaDevices) throw new Error('A browser lends its camera only to a page on https or on localhost.');
    const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: 'user', width: 1280, height: 960 } })
      .catch(error => Promise.reject(new Error(excuses[error.name] ?? `The camera did not start: ${error.message}`)));
    this.#video.srcObject = stream;
    if (this.#isStopped) return this.stop();
    for (const track of stream.getTracks()) track.onended = () => this.#listener.fail(new Error('The camera was disconnected.'));
    await this.#video.play();
    const next = () => {
      this.#hasUnsentFrame = true;
      this.#send();
      if (!this.#isStopped) this.#video.requestVideoFrameCallback(next);
    };
    next();
  }

  stop() {
    this.#isStopped = true;
    this.#disconnect();
    if (this.#video.srcObject instanceof MediaStream) this.#video.srcObject.getTracks().forEach(track => track.stop());
  }

  /** @param {Record<string, unknown>} settings A portrait job's fields, without a target. */
  configure(settings) {
    const text = JSON.stringify(settings);
    if (this.#socket && text === this.#settings) return;
    this.#settings = text;
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(text);
  }

  /** The camera's picture as it is now, at its full size. */
  shoot() {
    const shot = newCanvas(1, 1);
    this.#draw(shot, Infinity);
    return fileOf(shot.canvas, 'photo.jpg', 'image/jpeg');
  }

  /** Mirrored, as people expect to see themselves. @param {CanvasRenderingContext2D} context @param {number} mostPixels */
  #draw(context, mostPixels) {
    const { videoWidth, videoHeight } = this.#video;
    const scale = Math.min(1, Math.sqrt(mostPixels / videoWidth / videoHeight));
    const [width, height] = [Math.floor(videoWidth * scale), Math.floor(videoHeight * scale)];
    resize(context.canvas, width, height);
    context.setTransform(-1, 0, 0, 1, width, 0);
    context.drawImage(this.#video, 0, 0, width, height);
  }

  #send() {
    if (this.#isStopped) return;
    if (!this.#socket && this.#settings) this.#connect();
    if (!this.#maxPixels || !this.#hasUnsentFrame || this.#sent - this.#answered >= mostUnanswered) return;
    this.#hasUnsentFrame = false;
    this.#draw(this.#taken, Math.min(livePixels, this.#maxPixels));
    const jpeg = encode(this.#taken.canvas, 'image/jpeg', liveQuality);
    const message = new Uint8Array(tagBytes + jpeg.length);
    new DataView(message.buffer).setUint32(0, ++this.#sent);
    message.set(jpeg, tagBytes);
    this.#socket?.send(message);
  }

  /** It is called for a frame, so a session that ended while the page was hidden begins again when it is seen. */
  #connect() {
    const url = new URL('v1/live/portrait', location.href.replace(/^http/, 'ws'));
    const socket = this.#socket = new WebSocket(url, ['likewise.v1', ...api.key.get() ? [`bearer.${api.key.get()}`] : []]);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => socket.send(this.#settings);
    socket.onclose = () => this.#fail(new Error('The live connection could not be made, or was lost.'));
    socket.onmessage = ({ data }) => {
      if (data instanceof ArrayBuffer) return this.#receive(data);
      const message = JSON.parse(data);
      if (message.type === 'ready') this.#maxPixels = message.maxPixels;
      else if (message.code === 'idle') this.#disconnect();
      else this.#fail(new api.Refusal(message));
    };
  }

  #disconnect() {
    if (this.#socket) this.#socket.onclose = this.#socket.onmessage = null;
    this.#socket?.close();
    this.#socket = null;
    this.#maxPixels = 0;
    this.#answered = this.#sent;
  }

  /** Other settings try again. @param {Error} error */
  #fail(error) {
    this.#disconnect();
    this.#settings = '';
    this.#listener.fail(error);
  }

  /** @param {ArrayBuffer} answer */
  async #receive(answer) {
    const header = new DataView(answer);
    const number = this.#answered = header.getUint32(0);
    const decoded = createImageBitmap(new Blob([new Uint8Array(answer, tagBytes + 1)], { type: 'image/jpeg' }));
    this.#send();
    const picture = await decoded;
    if (number > this.#drawn && !this.#isStopped) {
      this.#drawn = number;
      resize(this.#painted.canvas, picture.width, picture.height);
      this.#painted.drawImage(picture, 0, 0);
      this.#listener.show(this.#painted.canvas, header.getUint8(tagBytes));
    }
    picture.close();
  }
}

/**
 * Setting a canvas's size clears it and takes new memory, even if it is the same.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
function resize(canvas, width, height) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}
