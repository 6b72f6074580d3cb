import { button, make, showDialog } from './dom.js';
import * as api from './service/api.js';

let isOpen = false;

/** Whether the address is a link from `likewise serve`. */
export const hasKeyInAddress = () => location.hash.startsWith('#key=');

/** Takes the key out of the address and keeps it, unless the service refuses it: an old link must not displace a good key. */
export async function takeKeyFromAddress() {
  const [key = ''] = /(?<=^#key=)[\w-]*/.exec(location.hash) ?? [];
  history.replaceState(null, '', location.pathname + location.search);
  const answer = await fetch('v1/methods', { headers: api.authorization(key) }).catch(() => null);
  if (key && answer?.status !== 401) api.key.keepInBrowser(key);
}

function forget() {
  api.key.forget();
  location.reload();
}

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
      api.key.keepInTab(key);
      location.reload();
    } catch (error) {
      refuse(error instanceof api.Refusal && error.status === 401 ? 'The service does not know this key.' : api.noteOf(error).message);
    }
  }

  if (wasRefused && api.key.get()) refuse('The service no longer takes the key that you gave.');
  await showDialog('API key', 'key', () => [make('form', { className: 'stack tight', onsubmit },
    make('small', {}, 'Open the link that the service printed when it started, or enter a key, which stays in this tab. ',
      make('code', {}, './likewise keys show --link'), ' prints the link again, in the folder and with the ', make('code', {}, '--data'),
      ' that it was started with.'),
    input, notes, make('button', 'primary', 'Use this key'),
    ...api.key.get() ? [button('Forget my key', forget, { kind: 'quiet' })] : [])]);
  isOpen = false;
}
