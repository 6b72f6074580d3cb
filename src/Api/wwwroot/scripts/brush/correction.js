import { field } from '../controls/field.js';
import { button, fileChooser, make, onDrop, relabel } from '../dom.js';
import { icon } from '../icons.js';

/**
 * A file that is mostly made here: a button that opens its editor, and beside it the ways to bring one or to remove it.
 * @param {import('../draft/draft.js').Draft} draft
 * @param {string} name
 * @param {object} how
 * @param {string} how.noun As in “Remove the mask”.
 * @param {[without: string, withFile: string]} how.verbs The button's words.
 * @param {import('../icons.js').IconName} how.icon
 * @param {() => unknown} how.open
 * @returns {Control}
 */
export function correction(draft, name, { noun, verbs, icon: iconName, open }) {
  /** A file takes the place of a word such as `person`. @param {File[]} files */
  const take = files => draft.change(() => {
    draft.setValues(name);
    draft.setFiles(name, files.slice(0, 1));
  });
  const opener = button('', open, { kind: 'opener' });
  const words = `Choose a file of ${noun}`;
  const remove = button(`Remove ${noun}`, () => {
    take([]);
    opener.focus();
  }, { icon: 'close', kind: 'quiet bare' });
  const element = make('div', 'row correction', opener, remove,
    make('label', { className: 'button quiet', title: words }, fileChooser({ name, ariaLabel: words }, take), icon('upload')));
  onDrop(element, take);
  return {
    element,
    sync() {
      const [file] = draft.files(name);
      relabel(opener, verbs[file ? 1 : 0], iconName);
      element.classList.toggle('given', Boolean(file));
      remove.hidden = !file;
    },
  };
}

/**
 * The same as a field on one line.
 * @param {import('../draft/draft.js').Draft} draft @param {string} name @param {Wording} wording
 * @param {Parameters<typeof correction>[2]} how
 */
export function correctionField(draft, name, wording, how) {
  const control = field(draft, [name], { hint: '', ...wording }, correction(draft, name, how));
  control.element.classList.add('inline');
  return control;
}
