import { button, fileChooser, make, onDrop, title } from '../dom.js';
import { icon } from '../icons.js';
import { view } from '../media.js';
import { isSample } from '../service/samples.js';
import { field } from './field.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

/** A file's picture once it has loaded, and its extension if it has none. @param {File} file */
export function picture(file, isPicture = true) {
  const element = make('span', 'picture', make('span', 'name', /\.(\w+)$/.exec(file.name)?.[1]?.toUpperCase()));
  if (isPicture) view(file).then(media => media && element.replaceChildren(media));
  return element;
}

/**
 * Takes files by click, keyboard or drop. Each is replaced or removed singly.
 * @param {Draft} draft
 * @param {Input} input
 * @param {Wording} wording
 */
export function fileControl(draft, input, wording = {}) {
  const { name, repeats, kinds } = input;
  const label = wording.label ?? title(name);
  const element = make('div', 'files');

  /**
   * A place that takes files, in place of `count` files at `index`.
   * @param {string} className @param {string} words @param {number} index @param {number} count @param {Node[]} children
   */
  function slot(className, words, index, count, ...children) {
    /** @param {File[]} chosen */
    const take = chosen => draft.setFiles(name, draft.files(name).toSpliced(index, count, ...chosen.slice(0, repeats ? undefined : 1)));
    const place = make('label', { className, title: words }, fileChooser({ name, multiple: repeats, ariaLabel: words }, take), ...children);
    onDrop(place, take);
    return place;
  }

  /** @param {File} file @param {number} index */
  function tile(file, index) {
    const face = picture(file, kinds.includes('image') || kinds.includes('video'));
    const words = make('span', 'about', make('b', {}, file.name), make('small', {}, 'Drop or click to replace'));
    const remove = () => draft.setFiles(name, draft.files(name).toSpliced(index, 1));
    return make('div', 'tile', slot('', `Replace ${file.name}`, index, 1, face, words),
      button(`Remove ${file.name}`, remove, { icon: 'close', kind: 'corner bare' }));
  }

  /** @type {File[] | null} */
  let shown = null;
  return field(draft, [name], wording, {
    element,
    sync() {
      const files = draft.files(name);
      if (shown && files.length === shown.length && files.every((file, i) => file === shown?.[i])) return;
      shown = files;
      const hadFocus = element.contains(document.activeElement);
      element.replaceChildren(...files.map(tile));

      // One's own files take the place of the sample's, and never join them.
      if (!files.length || (repeats && !files.some(isSample))) {
        const words = make('span', {}, files.length ? 'Add another' : 'Drop or choose');
        element.append(slot('adder', `Add: ${label}`, files.length, 0, icon('plus'), words));
      }
      if (hadFocus) element.querySelector('input')?.focus();
    },
  });
}
