import { segmented } from '../controls/choices.js';
import { field, group } from '../controls/field.js';
import { make } from '../dom.js';
import { isClip } from '../media.js';
import { toastError } from '../toasts.js';
import { correction } from './correction.js';
import { black, paintOver, white } from './dialog.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

/**
 * @typedef {object} MaskWords
 * @property {string} white What the swatch of white is called.
 * @property {number} ground What a new mask is all over.
 * @property {string} hint
 */

/**
 * The row that paints the draft's `mask`, or takes a file for it.
 * @param {Draft} draft @param {MaskWords} words @param {() => Promise<File | undefined>} still Gives what the mask is painted over.
 */
export function maskRow(draft, words, still) {
  const palette = [{ name: words.white, color: white }, { name: 'Leave alone', color: black }];

  async function open() {
    const [[target], under] = [draft.files('target'), await still()];
    if (!under) throw new Error('Add the picture that the mask is for.');
    const layer = () => {
      const [mask] = draft.files('mask');
      if (draft.files('target')[0] !== target) return null;
      return { under, painting: isClip(mask) ? undefined : mask, prepare: flatten, palette, ground: words.ground, name: 'mask.png', set };
    };
    const hint = isClip(draft.files('mask')[0]) ? 'The mask is now a clip. Your first stroke replaces it with a picture.' : words.hint;
    await paintOver(draft, { heading: 'Paint the mask', hint, look: 'mask', layer });
  }

  /** @param {File} file */
  const set = file => draft.assign([['mask', file]]);
  const verbs = /** @type {[string, string]} */ (['Paint a mask', 'Correct the mask']);
  return correction(draft, 'mask', { noun: 'the mask', verbs, icon: 'brush', open: () => open().catch(toastError) });
}

/**
 * Where paint goes: everywhere, on the people, beside them, or within a mask.
 * @param {Draft} draft @param {Parameters<typeof maskRow>[2]} still
 */
export function maskField(draft, still) {
  const label = 'Where to paint';
  const words = segmented(label, {
    choices: [['', 'Everything'], ['person', 'People'], ['scene', 'The scene']],
    get: () => draft.files('mask').length ? 'file' : draft.values('mask')[0] ?? '',
    set: word => draft.change(() => {
      draft.setFiles('mask', []);
      draft.setValues('mask', word);
    }),
  });
  const hint = 'Brush over what is to be painted. In a clip, the mask stays in its place on every frame.';
  return field(draft, ['mask'], { label, hint: '' },
    group(make('div', 'stack tight'), words, maskRow(draft, { white: 'Paint here', ground: black, hint }, still)));
}

/** Makes a mask opaque, as the service reads it: brightness times alpha, or alpha alone for a dark shape. @param {ImageData} mask */
function flatten({ data }) {
  /** @param {number} at */
  const brightness = at => Math.max(data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0);
  let [isDark, isOpaque] = [true, true];
  for (let at = 0; at < data.length; at += 4) {
    isDark &&= brightness(at) < 128;
    isOpaque &&= data[at + 3] === 255;
  }
  for (let at = 0; !isOpaque && at < data.length; at += 4) {
    data.fill((isDark ? 255 : brightness(at)) * (data[at + 3] ?? 0) / 255, at, at + 3);
    data[at + 3] = 255;
  }
}
