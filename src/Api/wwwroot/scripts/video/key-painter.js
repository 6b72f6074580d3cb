import { button, make, say, showDialog } from '../dom.js';
import { ArtisticScreen } from '../screens/photos.js';
import { isAbort, noteOf } from '../service/api.js';
import { previewFile } from '../service/jobs.js';
import { frameAsCovered } from './carried.js';
import { addKeys, keyNear, keyOn } from './keys.js';

/** @typedef {{ video: import('./keys.js').Draft, footage: import('./keys.js').Footage, signal: AbortSignal }} Order */

/** The `artistic` screen in a dialog, with a frame as its photo. It keeps its painting, so that a clip's keys come out alike. */
export class KeyPainter extends ArtisticScreen {
  /** @type {File | undefined} */
  #photo;
  #status = make('p', { role: 'status' });

  /** @param {Method} method */
  constructor(method) {
    super(method);
    // An earlier step may be of another frame.
    this.draft.addEventListener('change', () => this.draft.cause === 'undo' && this.#showPhoto());
  }

  /** @override */
  get hasAddress() {
    return false;
  }

  /** @override */
  async firstFields() {
    return (await super.firstFields()).filter(([name]) => name === 'style');
  }

  /** @override */
  layOut() {
    return [...this.example({ style: { label: 'Painting' } }), ...this.manner()];
  }

  /** The photo is the frame, so a file is a painting. @override @param {File[]} files */
  drop(files) {
    this.draft.setExample(files.slice(0, 1).map(file => ['style', file]));
  }

  /**
   * @param {Order['video']} video The draft that takes the keys.
   * @param {Order['footage']} footage
   * @param {number} frame
   * @param {number[]} advised Frames that may be painted along with it.
   */
  async ask(video, footage, frame, advised) {
    if (this.#status.isConnected) return;
    const stop = new AbortController();
    const order = { video, footage, signal: stop.signal };
    const bare = [...new Set([frame, ...advised])].filter(one => !keyOn(video, one));
    const actions = make('div', { className: 'row', inert: true });

    /** @param {() => Promise<unknown>} work */
    const attempt = async work => {
      actions.inert = true;
      await work().catch(error => isAbort(error) || say(this.#status, noteOf(error).message));
      actions.inert = false;
    };

    const closed = showDialog(`Paint frame ${frame} like a painting`, 'painter', close => {
      /** @param {number[]} frames */
      const paint = frames => attempt(() => this.#paint(order, frames).then(close));
      if (bare.some(one => one !== frame)) actions.append(button(`Paint all without a key (${bare.length})`, () => paint(bare)));
      const label = keyOn(video, frame) ? 'Replace its key' : 'Use as a key';
      actions.append(button(label, () => paint([frame]), { icon: 'check', kind: 'primary' }));
      return [this.element, make('div', 'heading', this.#status, actions)];
    });
    attempt(() => this.#prepare(order, frame));
    await closed;
    stop.abort();
    this.close();
  }

  /** @param {Order} order @param {number} frame */
  async #prepare({ video, footage, signal }, frame) {
    const [{ draft }, key] = [this, keyNear(video, frame)];
    this.element.classList.add('waiting');
    say(this.#status, 'Reading the frame…');
    const [photo, sample] = await Promise.all([frameAsCovered(footage, frame, key, signal), this.firstFields(), this.load()]);
    signal.throwIfAborted();

    // Until a painting is chosen, a new key takes the strokes of the keys that there are.
    if (draft.part('style.isBorrowed') ?? !draft.canUndo) {
      draft.amend(() => {
        // A copy, since the gallery would take a sample clip's key for its own sample.
        draft.setExample(key ? [['style', new File([key.file], key.file.name, key.file)]] : sample);
        draft.setPart('style.isBorrowed', true);
      });
    }
    this.#photo = photo;
    this.#showPhoto();
    say(this.#status, '');
    this.element.classList.remove('waiting');
    await this.open();
  }

  #showPhoto() {
    this.draft.amend(() => this.draft.setFiles('target', this.#photo ? [this.#photo] : []));
  }

  /**
   * The keys are one step to undo, and those that are done are kept even if the rest are not.
   * @param {Order} order @param {number[]} frames
   */
  async #paint({ video, footage, signal }, frames) {
    const [need] = this.draft.shape.needs;
    if (need) throw new Error(need.message);
    const fields = this.previewFields.filter(([name]) => name !== 'target');
    /** @type {import('./keys.js').Key[]} */
    const keys = [];
    try {
      for (const frame of frames) {
        say(this.#status, `Painting frame ${frame}…`);
        const photo = await frameAsCovered(footage, frame, keyNear(video, frame), signal);
        const painted = await previewFile('artistic', [...fields, ['target', photo]], 'result', signal);
        keys.push({ frame, file: new File([painted], photo.name, { type: painted.type }) });
      }
    } finally {
      if (keys.length && video.files('target')[0] === footage.file) addKeys(video, keys);
    }
  }
}
