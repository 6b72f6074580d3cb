import { button, make } from '../dom.js';

/** @param {import('../draft/draft.js').Draft} draft @returns {Control} */
export function undoButtons(draft) {
  const undo = button('Undo', () => draft.undo(), { icon: 'undo', kind: 'quiet bare' });
  const redo = button('Redo', () => draft.redo(), { icon: 'redo', kind: 'quiet bare' });
  return {
    element: make('div', 'steps', undo, redo),
    sync() {
      undo.ariaDisabled = String(!draft.canUndo);
      redo.ariaDisabled = String(!draft.canRedo);
    },
  };
}

/**
 * The step that a key asks for. A box without a name, such as a style's caption, is no part of a draft and keeps the browser's undo.
 * @param {KeyboardEvent} event
 */
export function stepAskedBy({ key, ctrlKey, metaKey, altKey, shiftKey, target, defaultPrevented }) {
  const hasOwnUndo = target instanceof HTMLInputElement && (target.type === 'password' || (target.type === 'text' && !target.name));
  if (!(ctrlKey || metaKey) || altKey || hasOwnUndo || defaultPrevented) return null;
  if (key.toLowerCase() === 'z') return shiftKey ? 'redo' : 'undo';
  return key === 'y' && ctrlKey ? 'redo' : null;
}
