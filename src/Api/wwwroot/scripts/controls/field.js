import { capital, make, newId, title, withCode } from '../dom.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */

/**
 * Frames a control with its label, its hint and a place for notes. While it does not apply, it is disabled and says why.
 * @param {Draft} draft
 * @param {string[]} names The fields whose notes it shows. It applies as long as the first does, which may be a name of its own.
 * @param {Wording} wording
 * @param {Control} control
 * @returns {Control}
 */
export function field(draft, names, wording, control) {
  const [name = ''] = names;
  const hint = make('small', { id: newId() });
  const notes = make('div', { id: newId(), className: 'notes', ariaLive: 'polite' });
  const element = make('fieldset', 'field', make('legend', {}, wording.label ?? title(name)), control.element, hint, notes);
  element.dataset.fields = names.join(' ');
  element.setAttribute('aria-describedby', `${hint.id} ${notes.id}`);
  const usual = wording.hint ?? (draft.option(name) ?? draft.input(name))?.description ?? '';
  let shownWords = '';
  return {
    element,
    sync() {
      const reason = draft.shape.whyIdle(name);
      element.disabled = Boolean(reason);
      const words = reason ?? usual;
      if (words !== shownWords) {
        // The hint of `outputs` names outputs, some of which are called like a field.
        hint.replaceChildren(...withCode(name === 'outputs' ? words : inScreenWords(element.closest('form') ?? element, words)));
      }
      shownWords = words;
      control.sync();
    },
  };
}

/** @typedef {Note & { kind: 'need' | 'warning' | 'error' }} ShownNote */

/** The frame that shows a field's notes. @param {HTMLElement} panel @param {Pick<Note, 'field'>} note */
export function frameOf(panel, { field }) {
  const frames = [...panel.querySelectorAll('fieldset')].filter(frame => frame.dataset.fields?.split(' ').includes(field ?? ''));
  return frames.findLast(frame => !frame.closest('[hidden]'));
}

/** What the screen calls a field. @param {HTMLElement} panel @param {string} field */
export const labelOf = (panel, field) => frameOf(panel, { field })?.querySelector('legend')?.textContent ?? title(field);

/**
 * The service names fields as the API does. Those in camel case can be nothing else, and get the screen's words.
 * @param {HTMLElement} panel @param {string} message
 */
export const inScreenWords = (panel, message) => message.replace(/'[^']*'|`?\b([a-z]+(?:[A-Z][a-z]+)+)\b`?/g,
  (words, name) => name && frameOf(panel, { field: name }) ? `“${labelOf(panel, name)}”` : words);

/** Puts each note at its field, and takes all others away. @param {HTMLElement} panel @param {ShownNote[]} notes */
export function showNotes(panel, notes) {
  const frames = notes.map(note => frameOf(panel, note));
  for (const frame of panel.querySelectorAll('fieldset')) {
    const own = notes.filter((_, i) => frames[i] === frame);
    const rows = own.map(note => make('p', note.kind, ...withCode(capital(note.message))));
    const list = frame.querySelector(':scope > .notes');
    if (list && list.textContent !== rows.map(row => row.textContent).join('')) list.replaceChildren(...rows);
    const isWrong = own.some(note => note.kind === 'error');
    for (const input of frame.querySelectorAll('input, select, textarea')) input.ariaInvalid = isWrong ? 'true' : null;
    if (own.some(note => note.kind !== 'warning')) frame.closest('details')?.setAttribute('open', '');
  }
}

/** Brings a note's field into view, and moves the focus there. @param {HTMLElement} panel @param {Note} note */
export function reveal(panel, note) {
  const frame = frameOf(panel, note);
  frame?.closest('details')?.setAttribute('open', '');
  frame?.scrollIntoView({ block: 'center' });
  /** @type {HTMLElement | null | undefined} */ (frame?.querySelector('input, select, textarea, button'))?.focus();
}

/** @param {HTMLElement} element @param {Control[]} controls @returns {Control} */
export function group(element, ...controls) {
  element.append(...controls.map(control => control.element));
  return { element, sync: () => controls.forEach(control => control.sync()) };
}

/** @param {() => unknown} isShown @param {Control} control @returns {Control} */
export const when = (isShown, control) => ({
  element: control.element,
  sync() {
    control.element.hidden = !isShown();
    control.sync();
  },
});

/** @param {HTMLElement} element @returns {Control} */
export const fixed = element => ({ element, sync() {} });

/** For what follows the draft but stands outside the panel. @param {() => void} sync @returns {Control} */
export const elsewhere = sync => ({ element: make('div', { hidden: true }), sync });
