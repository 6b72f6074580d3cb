import { make, showDialog } from './dom.js';
import * as api from './service/api.js';

let isOpen = false;

/** Asks for a key until the service takes one. Everything on the page belongs to a key, so another one loads it anew. */
export async function askForKey(wasRefused = false) {
  if (isOpen) return;
  isOpen = true;
  const input = make('input', { type: 'password', name: 'key', autocomplete: 'off', ariaLabel: 'API key', autofocus: true });
  const notes = make('div', { className: 'notes', role: 'alert' });

  /** @param {string} message */
  const refuse = message => {
    notes.replaceChildren(make('p', 'error', message));
    input.ariaInvalid = 'true';
    input.select();
  };

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const key = input.value.trim();
    if (!/^[\w-]+$/.test(key)) return refuse('A key begins with lw_, and has only letters and digits after that.');
    try {
      await api.request('v1/methods', { headers: api.authorization(key) });
      api.key.set(key);
      location.reload();
    } catch (error) {
      refuse(error instanceof api.Refusal && error.status === 401 ? 'The service does not know this key.' : api.noteOf(error).message);
    }
  }

  if (wasRefused && api.key.get()) refuse('The service no longer takes the key that you gave.');
  await showDialog('API key', 'key', () => [make('form', { className: 'stack tight', onsubmit },
    make('small', {}, 'A service with keys needs one. Make it with ', make('code', {}, 'likewise keys create'), '. It stays in this tab.'),
    input, notes, make('button', 'primary', 'Use this key'))]);
  isOpen = false;
}
