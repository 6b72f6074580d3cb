import { addressOf, load } from '../media.js';
import * as api from '../service/api.js';
import { previewFile } from '../service/jobs.js';
import { withUpload } from '../service/uploads.js';

const shownPixels = 1280;

/** An uploaded clip as the service reads it. A browser's own idea of a frame can be one off, so frames come from there. */
export class Footage {
  #description;

  /** @param {File} file @param {ClipDescription} description */
  constructor(file, description) {
    this.file = file;
    this.#description = description;
    this.frames = description.frames;
    this.hasSound = description.hasSound;
    this.hasAlpha = description.hasAlpha;
  }

  /** @param {File} file */
  static async open(file) {
    return new Footage(file, await api.patiently(() => withUpload(file, id => api.json(`v1/files/${id}/clip`))));
  }

  /** When a frame begins. @param {number} frame */
  startOf(frame) {
    return this.#description.times[frame] ?? this.#description.seconds;
  }

  /** A video that is sent here shows the frame, however its times were rounded. @param {number} frame */
  middleOf(frame) {
    return (this.startOf(frame) + this.startOf(frame + 1)) / 2;
  }

  /** @param {number} seconds */
  frameAt(seconds) {
    return Math.max(0, this.#description.times.findLastIndex(start => start <= seconds + 1e-4));
  }

  /** The frame that a number in a file's name means. A zip's frames have numbers of their own. @param {number} number */
  frameNumbered(number) {
    const own = this.#description.names?.findIndex(name => numberIn(name) === number) ?? -1;
    return own < 0 ? number : own;
  }

  /** Exactly what the method reads, under a name that says which frame it is. @param {number} frame */
  async export(frame) {
    const answer = await withUpload(this.file, id => api.request(`v1/files/${id}/frames/${frame}`));
    const name = /filename="?([^";]+)/.exec(answer.headers.get('Content-Disposition') ?? '')?.[1] ?? `key${frame}.png`;
    return new File([await answer.blob()], name, { type: 'image/png' });
  }

  /** @param {number} frame @param {AbortSignal} [signal] */
  picture(frame, size = shownPixels, signal) {
    return this.#picture(`frames/${frame}?size=${size}&format=${this.hasAlpha ? 'webp' : 'jpeg'}`, signal);
  }

  /** About `most` frames in one row, each from the middle of its share of the clip. @param {number} most */
  async strip(most) {
    const step = Math.ceil(this.frames / most);
    const first = Math.floor(step / 2);
    const count = Math.ceil((this.frames - first) / step);
    return { count, sheet: await this.#picture(`thumbnails?first=${first}&step=${step}&count=${count}&columns=${count}`) };
  }

  /** @param {AbortSignal} signal @returns {Promise<number[]>} */
  async suggestKeys(signal) {
    /** @type {{ keys: { frame: number }[] }} */
    const { keys } = JSON.parse(await (await previewFile('suggest-keys', [['target', this.file]], 'result', signal)).text());
    return keys.map(key => key.frame);
  }

  /** @param {string} path @param {AbortSignal} [signal] */
  async #picture(path, signal) {
    const blob = await withUpload(this.file, id => api.blob(`v1/files/${id}/${path}`, { signal }));
    return load(addressOf(blob), blob.type).finally(() => URL.revokeObjectURL(addressOf(blob)));
  }
}

/** The frame's number in a name: one that is padded with zeros, or else the last that is too short to be a seed. @param {string} name */
export function numberIn(name) {
  const numbers = (name.replace(/^.*\/|\.\w+$/g, '').match(/\d+/g) ?? []).filter(digits => digits.length <= 7);
  const chosen = numbers.findLast(digits => /^0\d/.test(digits)) ?? numbers.at(-1);
  return chosen === undefined ? null : Number(chosen);
}
