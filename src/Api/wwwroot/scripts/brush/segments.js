import { segmented } from '../controls/choices.js';
import { correctionField } from './correction.js';
import { black, paintOver } from './dialog.js';
import { colorOf } from './pixels.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */
/** @typedef {'source' | 'target'} Side */

const colors = { Red: '#ff2000', Yellow: '#ffe000', Green: '#00d020', Cyan: '#00e0ff', Blue: '#2030ff', Pink: '#ff30e0' };
const palette = [...Object.entries(colors).map(([name, hex]) => ({ name, color: colorOf(hex) })), { name: 'The rest', color: black }];

/** One of the two pictures of segments that `appearance` takes. Its editor has both. @param {Draft} draft @param {Side} side */
export function segmentsField(draft, side) {
  const whose = side === 'source' ? 'its' : 'your';
  return correctionField(draft, `${side}Mask`, { label: side === 'source' ? 'Its segments' : 'Your segments' }, {
    noun: `${whose} segments`,
    verbs: ['Mark', 'Correct'],
    icon: 'brush',
    open: () => paintSegments(draft, side),
  });
}

/** @param {Draft} draft @param {Side} side The one that is shown first. */
function paintSegments(draft, side) {
  return paintOver(draft, {
    heading: 'Mark what is alike',
    hint: 'Give a thing the same colour in both pictures. Yours then changes as that one did.',
    look: 'labels',
    layer() {
      const [name, [under]] = [`${side}Mask`, draft.files(side)];
      const set = (/** @type {File} */ file) => draft.setFiles(name, [file]);
      return under ? { under, painting: draft.files(name)[0], palette, ground: black, name: `${name}.png`, set } : null;
    },
    chooser: sync => segmented('Picture', {
      choices: [['source', 'The example'], ['target', 'Your photo']],
      get: () => side,
      set(chosen) {
        side = chosen === 'source' ? 'source' : 'target';
        sync();
      },
      isBarred: name => !draft.files(name).length,
    }),
  });
}
