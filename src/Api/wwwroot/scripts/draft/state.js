import { idOf } from './identity.js';

/**
 * A draft at one moment. It is never changed, so that undo can keep it.
 * @typedef {object} State
 * @property {Record<string, File[] | undefined>} files
 * @property {Record<string, string[] | undefined>} values
 * @property {Record<string, unknown>} parts What a screen keeps besides, as JSON with files in it.
 * @property {StoredStyle | null} style The stored style that the example's files came from, while they are unchanged.
 * @property {Record<string, string[] | undefined>} displaced The user's own values of the options that a style has set.
 */

/** @type {State} */
export const blank = { files: {}, values: {}, parts: {}, style: null, displaced: {} };

/** @type {WeakMap<State, { text: string, files: File[] }>} */
const encodings = new WeakMap();

/** A state as JSON with ids for its files, and those files. Equal states give equal text. @param {State} state */
export function encode(state) {
  const known = encodings.get(state);
  if (known) return known;
  /** @type {File[]} */
  const files = [];
  const text = JSON.stringify(state, (_, value) => {
    if (value instanceof File) {
      files.push(value);
      return { $file: idOf(value) };
    }
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.keys(value).sort().map(name => [name, value[name]]));
  });
  encodings.set(state, { text, files });
  return { text, files };
}

/** @param {string} text @param {Map<string, File>} files By id. @returns {State} */
export const decode = (text, files) => JSON.parse(text, (_, value) => value?.$file ? files.get(value.$file) : value);
