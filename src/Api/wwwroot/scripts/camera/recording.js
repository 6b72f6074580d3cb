import { opaqueCanvas, resize } from './feed.js';

// Brushwork is noise to an encoder, and a browser's usual 2.5 Mbit/s would smear it.
const videoBitsPerSecond = 8e6;

// The first plays everywhere, but not every browser can write it.
const mimeTypes = ['video/mp4;codecs=avc1,mp4a.40.2', 'video/mp4', 'video/webm'];

/** A clip in the making, with the microphone's sound if the browser is allowed to use it. It begins with its first frame. */
export class Recording {
  #context = opaqueCanvas();
  #sound;
  #listener;
  /** @type {MediaRecorder | null} */
  #recorder = null;
  #startedAt = performance.now();

  /** @param {{ take(clip: File): void }} listener */
  static async open(listener) {
    const microphone = await navigator.mediaDevices.getUserMedia({ audio: true }).catch(() => null);
    return new Recording(microphone?.getTracks() ?? [], listener);
  }

  /** @param {MediaStreamTrack[]} sound @param {{ take(clip: File): void }} listener */
  constructor(sound, listener) {
    this.#sound = sound;
    this.#listener = listener;
  }

  get hasSound() {
    return this.#sound.length > 0;
  }

  get seconds() {
    return (performance.now() - this.#startedAt) / 1000;
  }

  /** A clip has one size, so a frame of another, as when the phone is turned, is fitted into it. @param {HTMLCanvasElement} frame */
  add(frame) {
    const { canvas } = this.#context;
    if (!this.#recorder) resize(canvas, frame);
    const scale = Math.max(canvas.width / frame.width, canvas.height / frame.height);
    const [width, height] = [frame.width * scale, frame.height * scale];
    this.#context.drawImage(frame, (canvas.width - width) / 2, (canvas.height - height) / 2, width, height);
    this.#recorder ??= this.#start();
  }

  /** The listener gets the clip a moment later. */
  finish() {
    this.#recorder?.stop();
    for (const track of this.#sound) track.stop();
  }

  #start() {
    const mimeType = mimeTypes.find(type => MediaRecorder.isTypeSupported(type));
    const format = mimeType?.includes('mp4') ? 'mp4' : 'webm';
    const stream = new MediaStream([...this.#context.canvas.captureStream().getTracks(), ...this.#sound]);
    const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond });
    recorder.ondataavailable = ({ data }) => {
      if (data.size) this.#listener.take(new File([data], `clip.${format}`, { type: `video/${format}` }));
    };
    recorder.start();
    return recorder;
  }
}
