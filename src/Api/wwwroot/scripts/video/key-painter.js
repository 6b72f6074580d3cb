import { when } from '../controls/field.js';
import { button, make, showDialog } from '../dom.js';
import { ArtisticScreen } from '../screens/photos.js';
import { noteOf } from '../service/api.js';
import { previewFile } from '../service/jobs.js';
import { sampleOf } from '../service/samples.js';

/** The `artistic` screen in a dialog, with a frame as its photo. It keeps its painting, so that a clip's keys come out alike. */
export class KeyPainter extends ArtisticScreen {
  /** @type {File | undefined} */
  #borrowed;

  /** @override */
  get hasAddress() {
    return false;
  }

  /** @override */
  targetControl() {
    return when(() => false, super.targetControl());
  }

  /** @override */
  drop() {
    // The photo is the frame, and nothing else.
  }

  /**
   * @param {import('./footage.js').Footage} footage
   * @param {{ frame: number, advised: number[], nearestKey?: File }} wish `advised` may be painted along with the frame.
   * @param {(key: import('./keys.js').Key) => void} take
   */
  async ask(footage, { frame, advised, nearestKey }, take) {
    const [target, sample] = await Promise.all([footage.export(frame), sampleOf('artistic'), this.load()]);
    this.draft.change(() => {
      // Until a painting is chosen, a new key takes the strokes of the keys that there are.
      if (this.draft.files('style')[0] === this.#borrowed) {
        this.#borrowed = nearestKey;
        this.draft.setExample(nearestKey ? [['style', nearestKey]] : sample.filter(([name]) => name === 'style'));
      }
      this.draft.setFiles('target', [target]);
    });
    const status = make('p', { role: 'status' });
    const stop = new AbortController();
    const actions = make('div', 'row');

    /** @param {number[]} frames @param {() => void} close */
    const paint = async (frames, close) => {
      if (actions.inert || this.draft.shape.needs.length) return;
      const fields = this.previewFields.filter(([name]) => name !== 'target');
      actions.inert = true;
      try {
        for (const frame of frames) {
          status.textContent = `Painting frame ${frame}…`;
          const photo = await footage.export(frame);
          const painted = await previewFile('artistic', [...fields, ['target', photo]], 'result', stop.signal);
          take({ frame, file: new File([painted], photo.name, { type: painted.type }) });
        }
        close();
      } catch (error) {
        status.textContent = noteOf(error).message;
      }
      actions.inert = false;
    };

    const all = [...new Set([frame, ...advised])];
    const closed = showDialog(`Paint frame ${frame} like a painting`, 'painter', close => {
      if (all.length > 1) actions.append(button(`Paint all ${all.length} frames`, () => paint(all, close)));
      actions.append(button('Use as a key', () => paint([frame], close), { icon: 'check', kind: 'primary' }));
      return [this.element, make('div', 'heading', status, actions)];
    });
    this.open();
    await closed;
    stop.abort();
    this.close();
  }
}
