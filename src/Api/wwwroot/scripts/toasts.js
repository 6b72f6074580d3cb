import { button, byId, make } from './dom.js';
import { noteOf } from './service/api.js';

const shownMilliseconds = 6000;

/** @type {Set<() => void>} */
const undoable = new Set();

addEventListener('pagehide', () => undoable.forEach(commit => commit()));

/** @param {string} message @param {HTMLElement} [action] */
export function toast(message, action) {
  const element = make('p', {}, make('span', {}, message), action);
  byId('toasts').append(element);
  setTimeout(() => element.remove(), shownMilliseconds);
  return element;
}

/** @param {unknown} error */
export const toastError = error => void toast(noteOf(error).message);

/**
 * Deletes at one click, but only once the offer to undo it has gone, or the page has.
 * @param {string} message
 * @param {() => Promise<unknown>} remove
 * @param {() => void} restore
 */
export function deleteWithUndo(message, remove, restore) {
  const commit = () => void (undoable.delete(commit) && remove().catch(error => {
    toastError(error);
    restore();
  }));
  const element = toast(message, button('Undo', () => {
    element.remove();
    if (undoable.delete(commit)) restore();
  }));
  undoable.add(commit);
  setTimeout(commit, shownMilliseconds);
}

/** A page that came over plain http has no clipboard, and shows the text instead. @param {string} text @param {string} what */
export async function copy(text, what) {
  try {
    await navigator.clipboard.writeText(text);
    toast(`${what} copied`);
  } catch {
    toast(text);
  }
}
