import { button, make } from '../dom.js';
import { curlLine } from '../service/curl.js';
import { copy } from '../toasts.js';
import { group } from './field.js';
import { fileControl } from './files.js';
import { optionControl } from './options.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

/** The control for one of a method's fields. @param {Draft} draft @param {string} name @param {Wording} [wording] */
export function controlFor(draft, name, wording) {
  const [input, option] = [draft.input(name), draft.option(name)];
  if (input) return fileControl(draft, input, wording);
  if (option) return optionControl(draft, option, wording);
  throw new Error(`The method ${draft.method.name} has no field ${name}.`);
}

/**
 * The form that follows from /v1/methods, for every field that the screen has no control of its own for.
 * @param {Draft} draft
 * @param {string[]} taken
 * @returns {Control}
 */
export function advancedPanel(draft, taken) {
  const { name, inputs, options } = draft.method;
  const names = [...options, ...inputs].map(field => field.name).filter(field => !taken.includes(field));
  const settings = names.filter(field => draft.option(field));
  const reset = button('Reset the options', () => draft.change(() => settings.forEach(field => draft.setValues(field))),
    { icon: 'undo', kind: 'wide' });
  const form = group(make('div', 'stack'), ...names.map(field => controlFor(draft, field)));
  const count = make('span', 'count');
  const curl = make('pre', 'curl');
  form.element.append(reset, make('div', 'field',
    make('div', 'heading', make('b', {}, 'The same with curl'),
      button('Copy the command', () => copy(curl.textContent, 'Command'), { icon: 'copy', kind: 'quiet bare' })), curl));
  return {
    element: make('details', 'advanced', make('summary', {}, 'Advanced', count), form.element),
    sync() {
      const changed = names.filter(field => draft.shape.values(field).length || draft.shape.file(field)).length;
      count.textContent = changed ? `${changed} set` : '';
      reset.hidden = !settings.some(field => draft.values(field).length);
      curl.textContent = curlLine(name, draft.fields);
      form.sync();
    },
  };
}
