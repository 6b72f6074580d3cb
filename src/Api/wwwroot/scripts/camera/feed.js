import { make } from '../dom.js';

/** @type {Record<string, string | undefined>} */
const excuses = {
  NotAllowedError: 'The browser was not allowed to use the camera. Allow it for this page, and try again.',
  NotFoundError: 'No camera was found.',
  NotReadableError: 'The camera is in use by another program.',
};

/** @param {CanvasRenderingContext2DSettings} [settings] */
export const opaqueCanvas = settings =>
  /** @type {CanvasRenderingContext2D} */ (make('canvas').getContext('2d', { alpha: false, ...settings }));

/**
 * Setting a canvas's size clears it and takes new memory, even if it is the same.
 * @param {HTMLCanvasElement} canvas
 * @param {{ width: number, height: number }} size
 */
export function resize(canvas, { width, height }) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** The frames of one camera, from start() until stop(). */
export class Feed {
  #video = make('video', { muted: true, playsInline: true });
  /** @type {MediaStreamTrack | undefined} */
  #track;
  #isMirrored = true;
  #isStopped = false;

  get hasFrame() {
    return this.#video.videoWidth > 0 && !this.#isStopped;
  }

  /**
   * @param {string | undefined} deviceId Without one, the camera that faces the user.
   * @param {{ frame(): void, end(): void }} listener
   */
  async start(deviceId, listener) {
    if (!navigator.mediaDevices) throw new Error('A browser lends its camera only to a page on https or on localhost.');
    const choice = deviceId ? { deviceId: { exact: deviceId } } : { facingMode: 'user' };
    const stream = await navigator.mediaDevices.getUserMedia({ video: { ...choice, width: 1280, height: 960 } })
      .catch(error => Promise.reject(new Error(excuses[error.name] ?? `The camera did not start: ${error.message || error.name}`)));
    const [track] = stream.getVideoTracks();
    this.#track = track;
    if (this.#isStopped) return this.stop();
    track?.addEventListener('ended', listener.end);
    this.#isMirrored = track?.getSettings().facingMode !== 'environment';
    this.#video.srcObject = stream;
    await this.#video.play();
    const next = () => {
      if (this.#isStopped) return;
      this.#video.requestVideoFrameCallback(next);
      listener.frame();
    };
    this.#video.requestVideoFrameCallback(next);
  }

  stop() {
    this.#isStopped = true;
    this.#track?.stop();
  }

  /** The id of the camera to switch to, if there is another. A phone has several on its back, and the first stands for them all. */
  async findNext() {
    const { deviceId, facingMode } = this.#track?.getSettings() ?? {};
    const cameras = /** @type {InputDeviceInfo[]} */ (await navigator.mediaDevices.enumerateDevices())
      .filter(device => device.kind === 'videoinput');
    if (cameras.length < 2) return undefined;
    const opposite = cameras.find(camera => facingMode && camera.getCapabilities?.().facingMode?.some(mode => mode !== facingMode));
    const following = cameras[(cameras.findIndex(camera => camera.deviceId === deviceId) + 1) % cameras.length];
    return (opposite ?? following)?.deviceId;
  }

  /**
   * Fits a canvas to the present frame and draws it. A camera that faces the user is mirrored, as people expect to see themselves.
   * @param {CanvasRenderingContext2D} context
   */
  draw(context, mostPixels = Infinity) {
    const { videoWidth, videoHeight } = this.#video;
    const scale = Math.min(1, Math.sqrt(mostPixels / videoWidth / videoHeight));
    // A clip's encoder takes only even sides.
    const [width, height] = [videoWidth * scale & ~1, videoHeight * scale & ~1];
    resize(context.canvas, { width, height });
    context.setTransform(this.#isMirrored ? -1 : 1, 0, 0, 1, this.#isMirrored ? width : 0, 0);
    context.drawImage(this.#video, 0, 0, width, height);
    return context.canvas;
  }
}
