import { make, newId } from '../dom.js';

/**
 * @typedef {object} Choices
 * @property {[value: string, label: string][]} choices
 * @property {() => string} get
 * @property {(value: string) => unknown} set
 * @property {(value: string) => boolean} [isBarred]
 */

/** A row of radio buttons. @param {string} label @param {Choices} model @returns {Control} */
export function segmented(label, { choices, get, set, isBarred }) {
  const name = newId();
  const radios = choices.map(([value]) => make('input', { type: 'radio', name, value, onchange: () => set(value) }));
  return {
    element: make('div', { className: 'segmented', role: 'radiogroup', ariaLabel: label },
      ...choices.map(([, words], i) => make('label', {}, radios[i], make('span', {}, words)))),
    sync: () => radios.forEach(radio =>
      Object.assign(radio, { checked: radio.value === get(), disabled: isBarred?.(radio.value) ?? false })),
  };
}

/** @param {string} label @param {Choices} model @returns {Control} */
export function menu(label, { choices, get, set, isBarred }) {
  const select = make('select', { ariaLabel: label, onchange: () => set(select.value) });
  return {
    element: select,
    sync() {
      // A value that came from a job or a style may be none of the choices.
      const all = choices.some(([value]) => value === get()) ? choices : [...choices, [get(), get()]];
      if (all.join() !== [...select.options].map(({ value, text }) => [value, text]).join()) {
        select.replaceChildren(...all.map(([value, words]) => make('option', { value }, words)));
      }
      for (const option of select.options) option.disabled = isBarred?.(option.value) ?? false;
      select.value = get();
    },
  };
}
