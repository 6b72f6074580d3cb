import { button, fileChooser, make, onDrop, title } from '../dom.js';
import { icon } from '../icons.js';
import { view } from '../media.js';
import { isSample } from '../service/samples.js';
import { field } from './field.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

/** A file's picture once it has loaded, and its name if it has none. @param {File} file */
export function picture(file, isPicture = true) {
  const element = make('span', 'picture', make('span', 'name', file.name));
  if (isPicture) view(file).then(media => media && element.replaceChildren(media));
  return element;
}

/** Takes files by click, keyboard or drop, and gives up each singly. @param {Draft} draft @param {Input} input @param {Wording} wording */
export function fileControl(draft, input, wording = {}) {
  const { name, repeats, kinds } = input;
  const label = wording.label ?? title(name);

  /** The user's own files take the place of the sample's. @param {File[]} chosen */
  const add = chosen => draft.setFiles(name, repeats ? [...draft.files(name).filter(file => !isSample(file)), ...chosen] : chosen.slice(0, 1));
  const chooser = fileChooser({ name, multiple: repeats, ariaLabel: `Choose: ${label}` }, add);
  const adder = make('label', 'adder', chooser, icon('plus'), make('span', {}, 'Drop or choose'));
  const element = make('div', 'files', adder);
  element.classList.toggle('several', repeats);
  onDrop(element, add);

  /** @param {File} file @param {number} index */
  function tile(file, index) {
    const remove = () => {
      draft.setFiles(name, draft.files(name).toSpliced(index, 1));
      chooser.focus();
    };
    const isPicture = kinds.includes('image') || kinds.includes('video');
    return make('div', { className: 'tile', title: file.name }, picture(file, isPicture), button(`Remove ${file.name}`, remove, { icon: 'close', kind: 'corner bare' }));
  }

  /** @type {File[]} */
  let shown = [];
  return field(draft, [name], wording, {
    element,
    sync() {
      const files = draft.files(name);
      if (files === shown || !(files.length + shown.length)) return;
      shown = files;
      element.querySelectorAll('.tile').forEach(old => old.remove());
      adder.before(...files.map(tile));
    },
  });
}
