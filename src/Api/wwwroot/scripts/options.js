import { hint, make, title } from './dom.js';

/** The control for one option: its element, and its values as the text that the API takes. Blank means the default. */
export function optionControl(option) {
  return option.type === 'choice' && option.repeats ? ticks(option) : single(option);
}

function ticks(option) {
  const boxes = option.choices.map(value => make('input', { type: 'checkbox', name: option.name, value }));
  return {
    element: make('fieldset', { className: 'option' }, make('legend', {}, title(option.name)),
      ...boxes.map(box => make('label', { className: 'tick' }, box, box.value)), hint(option.description)),
    get: () => boxes.filter(box => box.checked).map(box => box.value),
    set: values => boxes.forEach(box => box.checked = values.includes(box.value)),
  };
}

function single(option) {
  const input = Object.assign(inputFor(option), { id: `option-${option.name}`, name: option.name });
  const range = option.minimum == null ? '' : ` From ${option.minimum} to ${option.maximum}.`;
  input.setAttribute('aria-describedby', `${input.id}-hint`);
  return {
    element: make('div', { className: 'option' }, make('label', { htmlFor: input.id }, title(option.name)), input,
      hint(option.description + range, `${input.id}-hint`)),
    get: () => (option.repeats ? input.value.split(/\s+/) : [input.value]).filter(Boolean),
    set: values => input.value = values.join(' '),
  };
}

// Numbers are typed as text: a number field would silently drop what it cannot parse, where the service says what is wrong.
function inputFor(option) {
  const usual = String(option.default ?? (option.name === 'preset' ? 'none' : 'automatic'));
  if (option.type === 'text') return make('textarea', { rows: 1, maxLength: option.maxLength, dir: 'auto' });
  if (option.type === 'choice' || option.type === 'boolean') {
    const others = (option.choices ?? ['true', 'false']).filter(choice => choice !== usual);
    return make('select', {}, make('option', { value: '' }, usual), ...others.map(choice => make('option', {}, choice)));
  }
  return make('input', { placeholder: option.repeats ? 'one for each file, with spaces' : usual, autocomplete: 'off' });
}
