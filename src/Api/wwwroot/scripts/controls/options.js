import { clamp, make, title } from '../dom.js';
import { menu, segmented } from './choices.js';
import { field } from './field.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

const sliderSteps = 100;

/** The control that suits an option's description. @param {Draft} draft @param {Option} option @param {Wording} wording */
export function optionControl(draft, option, wording = {}) {
  const label = wording.label ?? title(option.name);
  const control = option.type === 'choice' && option.repeats ? ticks(draft, option)
    : option.type === 'choice' || option.type === 'boolean' ? choice(draft, option, label, wording.choices ?? {})
    : option.type === 'text' || option.repeats || wording.hasSlider === false ? box(draft, option, label)
    : number(draft, option, label);
  return field(draft, [option.name], wording, control);
}

/** @param {Draft} draft @param {Option} option @returns {Control} */
function ticks(draft, { name, choices }) {
  const onchange = () => draft.setValues(name, ...boxes.filter(box => box.checked).map(box => box.value));
  /** @type {HTMLInputElement[]} */
  const boxes = (choices ?? []).map(value => make('input', { type: 'checkbox', name, value, onchange }));
  return {
    element: make('div', 'ticks', ...boxes.map(box => make('label', {}, box, title(box.value)))),
    sync: () => boxes.forEach(box =>
      Object.assign(box, { checked: draft.shape.values(name).includes(box.value), disabled: draft.shape.isBarred(name, box.value) })),
  };
}

/** @param {Draft} draft @param {Option} option @param {string} label @param {Record<string, string>} words */
function choice(draft, option, label, words) {
  /** @type {Record<string, string | undefined>} */
  const names = { '': 'Auto', 'false': 'Off', 'true': 'On', ...words };
  const values = [...option.default === null ? [''] : [], ...option.choices ?? ['false', 'true']];
  return (values.length <= 4 && option.name !== 'format' ? segmented : menu)(label, {
    choices: values.map(value => [value, names[value] ?? (option.name === 'format' ? value : title(value))]),
    get: () => draft.shape.value(option.name),
    set: value => draft.setValues(option.name, value),
    isBarred: value => draft.shape.isBarred(option.name, value),
  });
}

/**
 * Numbers are typed as text too: a number field would silently drop what it cannot parse.
 * @param {Draft} draft @param {Option} option @param {string} label @returns {Control}
 */
function box(draft, option, label) {
  const { name, repeats, maxLength } = option;
  const isText = option.type === 'text';
  const input = make('input', { type: 'text', name, ariaLabel: label, autocomplete: 'off', dir: 'auto', ...maxLength && { maxLength } });
  const typed = () => repeats ? input.value.split(/\s+/) : [isText ? input.value : input.value.trim()];
  let sent = '';
  input.oninput = () => {
    draft.change(() => {
      draft.setValues(name, ...typed());
      sent = draft.values(name).join(' ');
    }, name);
  };
  return {
    element: input,
    sync() {
      const [value, chosen] = [draft.values(name).join(' '), draft.settled[name]];
      if (value !== sent || document.activeElement !== input) input.value = sent = value;
      input.placeholder = repeats ? 'One for each, with spaces' : String(option.default ?? (isText ? '' : 'Auto'));
      input.title = option.default === null && typeof chosen === 'number' ? `Now ${chosen}` : '';
    },
  };
}

/**
 * A box, and beside it a slider unless the range is as good as endless.
 * @param {Draft} draft
 * @param {Option} option
 * @param {string} label
 */
function number(draft, option, label) {
  const exact = box(draft, option, label);
  const scale = scaleOf(option);
  if (!scale) return exact;
  const slider = make('input', { type: 'range', min: '0', max: String(scale.steps), ariaLabel: label });
  slider.oninput = () => draft.change(() => draft.setValues(option.name, String(scale.valueAt(slider.valueAsNumber))), option.name);
  return {
    element: make('div', 'number', slider, exact.element),
    sync() {
      const value = Number(draft.shape.value(option.name) || (draft.settled[option.name] ?? option.minimum));
      if (scale.valueAt(slider.valueAsNumber) !== value && Number.isFinite(value)) slider.valueAsNumber = Math.round(scale.stepOf(value));
      slider.ariaValueText = draft.shape.value(option.name) || 'Auto';
      exact.sync();
    },
  };
}

/** A slider's steps. They are finer towards the low end where the default lies there, as a weight's does. @param {Option} option */
function scaleOf({ name, type, minimum, maximum, default: usual }) {
  if (minimum === null || maximum === null || maximum >= 2 ** 31 - 1) return null;
  const span = maximum - minimum;
  const middle = typeof usual === 'number' ? usual : minimum > 0 ? Math.sqrt(minimum * maximum) : minimum + span / 16;
  const isCounted = type === 'integer' && span <= sliderSteps;
  const power = isCounted || middle <= minimum ? 1 : Math.max(1, Math.log((middle - minimum) / span) / Math.log(0.4));
  const steps = isCounted ? span / (name === 'patchSize' ? 2 : 1) : sliderSteps;
  return {
    steps,
    /** @param {number} value */
    stepOf: value => steps * (clamp((value - minimum) / span, 0, 1) ** (1 / power)),
    /** @param {number} step */
    valueAt(step) {
      const value = minimum + span * (step / steps) ** power;
      return clamp(type === 'integer' ? Math.round(value) : Number(Number(value.toPrecision(2)).toFixed(4)), minimum, maximum);
    },
  };
}
