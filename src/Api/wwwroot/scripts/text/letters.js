// The letters that the service finds in a style can be corrected with the brush, and then serve as its `source`.

import { black, paintOver, white } from '../brush/dialog.js';
import { previewFile } from '../service/jobs.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

const paintedName = 'corrected-letters.png';
const palette = [{ name: 'Letters', color: white }, { name: 'Not letters', color: black }];

/** @param {Draft} draft */
const paintingOf = draft => draft.files('source').find(file => file.name === paintedName);

/** @param {Draft} draft */
export const correctLetters = draft => paintOver(draft, {
  heading: 'Correct the letters',
  hint: 'Leave only the letters’ face bright, without its rim, glow or shadow.',
  look: 'mask',
  layer() {
    const [under] = draft.files('style');
    if (!under) return null;
    const set = (/** @type {File} */ file) => draft.change(() => {
      draft.retouch('source', [file]);
      draft.setValues('sourceInk', 'light');
    });
    return { under, painting: paintingOf(draft), start: () => foundLetters(draft), palette, ground: black, name: paintedName, set };
  },
});

/** @param {Draft} draft */
async function foundLetters(draft) {
  const output = draft.method.name === 'text' ? 'source-mask' : 'mask';
  const example = draft.ownFields.filter(([name]) => ['source', 'style', 'sourceInk'].includes(name));
  const mask = await previewFile(draft.method.name, [...example, ['text', 'I'], ['quality', 'draft'], ['outputs', output]], output);
  return new File([mask], paintedName, { type: mask.type });
}

/** Corrected letters go with the picture that they were painted over, unlike a source that waits for its style. @param {Draft} draft */
export function dropStaleLetters(draft) {
  const painting = paintingOf(draft);
  const isStale = painting && painting === draft.before('source')[0] && draft.files('style')[0] !== draft.before('style')[0];
  if (draft.cause !== 'edit' || !isStale) return;
  draft.amend(() => draft.setFiles('source', []));
}
