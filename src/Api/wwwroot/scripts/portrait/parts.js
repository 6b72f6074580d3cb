import { correctionField } from '../brush/correction.js';
import { black, labelSide, paintOver } from '../brush/dialog.js';
import { colorOf, pixelsOf } from '../brush/pixels.js';
import { find } from './found.js';

const palette = [
  { name: 'Behind', color: black },
  { name: 'Hair', color: colorOf('#ff0000') },
  { name: 'Skin', color: colorOf('#00ff00') },
  { name: 'Clothes', color: colorOf('#0000ff') },
];

/**
 * Hair, skin and clothes, painted over those that were found.
 * @param {import('./found.js').Draft} draft @param {import('./found.js').Side} side
 */
export function partsField(draft, side) {
  const [name, noun] = [`${side}Segments`, side === 'style' ? 'its parts' : 'the parts'];

  async function start() {
    const found = await pixelsOf(new File([await find(draft, side, 'segments')], 'found.png'), 'data', labelSide);
    if (!found) throw new Error('The parts could not be read.');
    return found;
  }

  /** @param {File} file */
  const set = file => draft.setFiles(name, [file]);

  function open() {
    const [under] = draft.files(side);
    paintOver(draft, {
      heading: `Check ${noun}`,
      hint: 'Paint over whatever was taken for the wrong part. What counts as behind is not painted as the person.',
      look: 'labels',
      layer: () => under && under === draft.files(side)[0]
        ? { under, painting: draft.files(name)[0], start, palette, ground: black, name: `${name}.png`, set }
        : null,
    });
  }

  return correctionField(draft, name, { label: side === 'style' ? 'Its parts' : 'Parts' },
    { noun, verbs: ['Check', 'Correct'], icon: 'brush', open });
}
