import { menu } from '../controls/choices.js';
import { field } from '../controls/field.js';
import { fileChooser, make, stem } from '../dom.js';
import { icon } from '../icons.js';
import * as api from '../service/api.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

/** @type {[string, string][]} */
const weights = [
  ['', 'Auto'], ['300', 'Light'], ['400', 'Regular'], ['500', 'Medium'], ['600', 'Semibold'], ['700', 'Bold'], ['900', 'Black'],
];

/** No family has this name, so it can stand for the font file in their menu. */
const fontFile = '\n';

/** @param {Draft} draft */
export function wordControl(draft) {
  const box = make('textarea', { name: 'text', className: 'word', rows: 1, dir: 'auto', spellcheck: false, ariaLabel: 'Your word' });
  box.maxLength = draft.option('text')?.maxLength ?? 1000;
  box.oninput = () => draft.change(() => {
    draft.setValues('text', box.value);
    draft.setFiles('target', []);
  }, 'text');

  // It is never disabled, since typing is how one leaves a shape.
  return field(draft, ['word', 'text'], { label: 'Your word', hint: '' }, {
    element: box,
    sync() {
      if (box.value !== draft.shape.value('text')) box.value = draft.shape.value('text');
      box.rows = Math.min(5, box.value.split('\n').length);
      box.placeholder = draft.shape.file('target') ? 'Type to leave the shape' : 'Type here';
    },
  });
}

/** @param {Draft} draft */
export function fontControl(draft) {
  /** @type {[string, string][]} */
  const choices = [['', 'Inter']];
  const families = menu('Font', {
    choices,
    get: () => draft.files('font').length ? fontFile : draft.values('fontFamily')[0] ?? '',
    set: family => family !== fontFile && draft.change(() => {
      draft.setValues('fontFamily', family);
      draft.setFiles('font', []);
    }),
  });
  /** @type {string[]} */
  let installed = [];
  const sync = () => {
    const file = draft.files('font')[0];
    choices.splice(1, Infinity, ...installed.map(name => /** @type {[string, string]} */ ([name, name])));
    if (file) choices.push([fontFile, stem(file.name)]);
    families.sync();
  };
  api.patiently(() => /** @type {Promise<string[]>} */ (api.json('v1/fonts')))
    .then(names => installed = names.filter(name => name !== 'Inter'), () => {}).then(sync);
  const chooser = fileChooser({ name: 'font', ariaLabel: 'Use a font file' }, files => draft.setFiles('font', files.slice(0, 1)));
  return field(draft, ['font', 'fontFamily'], { hint: '' }, {
    element: make('div', 'row', families.element,
      make('label', { className: 'button', title: 'Use a font file' }, chooser, icon('upload'))),
    sync,
  });
}

/** @param {Draft} draft */
export const weightControl = draft => field(draft, ['fontWeight'], { label: 'Weight', hint: '' }, menu('Weight', {
  choices: weights,
  get: () => draft.shape.value('fontWeight'),
  set: weight => draft.setValues('fontWeight', weight),
}));
