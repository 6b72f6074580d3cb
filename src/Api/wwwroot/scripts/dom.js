import { icon } from './icons.js';

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Children that are strings become text nodes, so nothing that a user typed is ever parsed as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]> | string} properties Or only its classes.
 * @param {Child[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === 'string' ? { className: properties } : properties);
  element.append(...children.filter(child => child instanceof Node || typeof child === 'string'));
  return element;
}

/** @param {string} id One of index.html's. */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

let ids = 0;

export const newId = () => `part-${++ids}`;

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {{ icon?: import('./icons.js').IconName, kind?: string }} look The kind `bare` shows only the icon.
 */
export function button(label, onclick, { icon: name, kind = '' } = {}) {
  const element = make('button', { type: 'button', className: kind, onclick });
  relabel(element, label, name);
  return element;
}

/** @param {HTMLElement} element @param {string} label @param {import('./icons.js').IconName} [name] */
export function relabel(element, label, name) {
  if (element.ariaLabel === label) return;
  element.ariaLabel = label;
  if (name) element.title = label;
  element.replaceChildren(...name ? [icon(name)] : [], make('span', {}, label));
}

/** "patchSize" and "dynamic-text" as "Patch size" and "Dynamic text". @param {string} name */
export const title = name => capital(name.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`).replaceAll('-', ' '));

/** @param {string} text */
export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} fileName */
export const stem = fileName => fileName.replace(/\.\w+$/, '');

/** A description, with what stands in backticks as code. @param {string} text */
export const withCode = text => text.split('`').map((part, i) => i % 2 ? make('code', {}, part) : part);

/** A screen reader repeats a live region even when its words are the same. @param {Element} element @param {string} text */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** The time of day, or the date if it is not today's. @param {Date} date */
export function timeOf(date) {
  const style = date.toDateString() === new Date().toDateString() ? { timeStyle: 'short' } : { dateStyle: 'medium' };
  return make('time', { dateTime: date.toISOString() }, date.toLocaleString([], /** @type {Intl.DateTimeFormatOptions} */ (style)));
}

export const prefersStillness = () => matchMedia('(prefers-reduced-motion: reduce)').matches;

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** @param {number} milliseconds */
export const pause = milliseconds => new Promise(resume => setTimeout(resume, milliseconds));

/** @type {Record<string, Point | undefined>} */
export const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Reports the pointer from when it goes down on an element until it is let go.
 * @param {HTMLElement | SVGElement} element
 * @param {{ start?: (event: PointerEvent) => void, move: (event: PointerEvent) => void, end?: () => void }} steps
 */
export function onDrag(element, { start, move, end }) {
  element.onpointerdown = event => {
    if (event.button !== 0 || !event.isPrimary) return;
    element.setPointerCapture(event.pointerId);
    start?.(event);
    move(event);
  };
  element.onpointermove = event => element.hasPointerCapture(event.pointerId) && move(event);
  element.onlostpointercapture = () => end?.();
}

/** Where a pointer is in an element, from 0 to 1 each way. @param {Element} element @param {MouseEvent} event @returns {Point} */
export function placeIn(element, event) {
  const box = element.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

/** @param {HTMLElement} element @param {(files: File[], event: DragEvent) => unknown} take */
export function onDrop(element, take) {
  element.ondragover = event => {
    event.preventDefault();
    event.stopPropagation();
    element.classList.add('over');
  };
  element.ondragleave = () => element.classList.remove('over');
  element.ondrop = event => {
    event.preventDefault();
    event.stopPropagation();
    element.classList.remove('over');
    if (event.dataTransfer?.files.length) take([...event.dataTransfer.files], event);
  };
}

/** @param {Partial<HTMLInputElement>} properties @param {(files: File[]) => unknown} take */
export function fileChooser(properties, take) {
  const chooser = make('input', { type: 'file', className: 'unseen', ...properties });
  chooser.onchange = () => {
    const files = [...chooser.files ?? []];
    chooser.value = '';
    if (files.length) take(files);
  };
  return chooser;
}

/** By class name. @type {Map<string, Promise<void>>} */
const dialogs = new Map();

/**
 * Shows a dialog, unless one of its class is open, and resolves when it has closed.
 * @param {string} heading
 * @param {string} className
 * @param {(close: () => void) => Child[]} content
 */
export function showDialog(heading, className, content) {
  const open = dialogs.get(className);
  if (open) return open;
  const dialog = make('dialog', { className, ariaLabel: heading });
  const close = () => dialog.close();
  dialog.append(make('div', {}, make('div', 'heading', make('h2', {}, heading)), ...content(close)));
  dialog.append(button('Close', close, { icon: 'close', kind: 'quiet bare' }));
  document.body.append(dialog);
  dialog.showModal();
  const closed = new Promise(resolve => dialog.onclose = resolve).then(() => {
    dialog.remove();
    dialogs.delete(className);
  });
  dialogs.set(className, closed);
  return closed;
}
