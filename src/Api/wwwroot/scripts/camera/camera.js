import { button, make, relabel, say } from '../dom.js';
import { Feed } from './feed.js';
import { Recording } from './recording.js';

/** What either painter takes in a live frame. */
export const livePixels = 640 * 480;

/**
 * @typedef {object} Painter Where frames are painted: by the service for the studio, and on the device for samples/Camera.
 * @property {(feed: Feed) => void} paint Is told of each frame, and may pass over it.
 * @property {(feed: Feed) => Promise<File>} photograph Gives a JPEG at the camera's own size.
 */

/** @typedef {{ take(photoOrClip: File): void, fail(error: unknown): void }} CameraListener */

/** A camera with its controls: how it is doing, switching to another, recording a clip, and the shutter. */
export class Camera {
  /** Why the camera itself is not running. @type {unknown} */
  fault = null;
  /** Takes the frames of a clip, while one is recorded. @type {Recording | null} */
  recording = null;

  #pace = make('span', 'pace');
  #flip = button('Switch camera', () => this.#switch(), { icon: 'flip', kind: 'flip bare' });
  #record = button('Record a clip', () => this.#toggleRecording(), { kind: 'record' });
  #shutter = button('Take a photo', () => this.#shoot(), { icon: 'camera', kind: 'shoot primary' });
  element = make('div', { className: 'camera-controls', hidden: true }, this.#pace, this.#flip, this.#record, this.#shutter);

  #painter;
  #listener;
  /** @type {Feed | null} */
  #feed = null;
  /** @type {string | undefined} */
  #deviceId;
  /** @type {string | undefined} */
  #nextDeviceId;
  /** When each frame of the last second was shown. @type {number[]} */
  #shownAt = [];
  #faces = 0;
  #trouble = '';
  #isBusy = false;
  #ticker = 0;

  /** @param {Painter} painter @param {CameraListener} listener */
  constructor(painter, listener) {
    this.#painter = painter;
    this.#listener = listener;
    // A hidden page gets no frames.
    document.addEventListener('visibilitychange', () => document.hidden && this.#finishRecording());
    addEventListener('beforeunload', event => this.recording && event.preventDefault());
  }

  get isOn() {
    return this.#feed !== null;
  }

  get #canCapture() {
    return Boolean(this.#feed?.hasFrame) && !this.#isBusy && !this.recording;
  }

  async start() {
    // A phone opens one camera at a time.
    this.#feed?.stop();
    const feed = this.#feed = new Feed();
    this.fault = null;
    this.#ticker ||= setInterval(() => this.#sync(), 250);
    this.#sync();
    try {
      await feed.start(this.#deviceId, {
        frame: () => this.#painter.paint(feed),
        end: () => this.fail(new Error('The camera was disconnected.')),
      });
      this.#nextDeviceId = await feed.findNext();
    } catch (error) {
      if (feed === this.#feed) this.fail(error);
    }
  }

  /** A clip that is being recorded ends, and is still handed over. */
  stop() {
    this.#finishRecording();
    this.#feed?.stop();
    clearInterval(this.#ticker);
    this.#feed = this.fault = null;
    this.#ticker = 0;
    this.#trouble = '';
    this.#sync();
  }

  /** The painter has shown a frame. @param {number} faces */
  countFrame(faces) {
    this.#shownAt.push(performance.now());
    this.#faces = faces;
    this.#trouble = '';
  }

  /** Says why the painter shows nothing, until its next frame. @param {string} trouble */
  explain(trouble) {
    this.#trouble = trouble;
    this.#shownAt = [];
    this.#sync();
  }

  /** Halts until the next start, which takes the usual camera, since this one may be gone. @param {unknown} error */
  fail(error) {
    this.#finishRecording();
    this.#feed?.stop();
    this.#deviceId = undefined;
    this.#listener.fail(this.fault = error);
  }

  #switch() {
    this.#deviceId = this.#nextDeviceId;
    this.start();
  }

  async #shoot() {
    if (!this.#feed || !this.#canCapture) return;
    await this.#alone(this.#painter.photograph(this.#feed).then(photo => this.#listener.take(photo)));
  }

  async #toggleRecording() {
    // The second click of a double one would leave a clip of nothing.
    if (this.recording) return this.recording.seconds >= 0.5 && this.#finishRecording();
    if (!this.#canCapture) return;
    await this.#alone(Recording.open(this.#listener).then(recording => this.recording = recording));
    // The camera may have been left while the browser asked about the microphone.
    if (!this.isOn || this.fault) this.#finishRecording();
  }

  /** The shutter and the record button wait for it. @param {Promise<unknown>} work */
  async #alone(work) {
    this.#isBusy = true;
    this.#sync();
    await work.catch(error => this.fail(error));
    this.#isBusy = false;
    this.#sync();
  }

  #finishRecording() {
    this.recording?.finish();
    this.recording = null;
    this.#sync();
  }

  #sync() {
    const now = performance.now();
    this.#shownAt = this.#shownAt.filter(time => time > now - 1000);
    this.element.hidden = !this.isOn;
    this.element.classList.toggle('recording', this.recording !== null);
    this.#flip.hidden = !this.#nextDeviceId;
    this.#shutter.ariaDisabled = String(!this.#canCapture);
    this.#record.ariaDisabled = String(!this.#canCapture && !this.recording);
    relabel(this.#record, this.recording ? 'Stop recording' : 'Record a clip');
    say(this.#pace, this.isOn && !this.fault ? this.#status() : '');
  }

  #status() {
    if (this.recording) {
      const seconds = Math.floor(this.recording.seconds), { hasSound } = this.recording;
      return `Recording${hasSound ? '' : ' without sound'}, ${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
    }
    const frames = this.#shownAt.length;
    if (!frames) return this.#trouble || 'Waiting for a picture…';
    if (!this.#faces) return 'Looking for a face';
    return `Live, ${frames} ${frames === 1 ? 'frame' : 'frames'} a second`;
  }
}
