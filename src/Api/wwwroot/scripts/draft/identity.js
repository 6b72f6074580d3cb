// A file has one id for as long as it is kept, so that a setting or a job can name it across reloads.

/** @type {WeakMap<File, string>} */
const ids = new WeakMap();

/** @type {Map<string, WeakRef<File>>} */
const files = new Map();

/** crypto.randomUUID needs https. */
export const randomId = () => [...crypto.getRandomValues(new Uint32Array(3))].map(part => part.toString(36)).join('');

/** The one File object of an id, so that `===` tells files apart. @param {File} file @param {string} id */
export function identify(file, id) {
  const known = files.get(id)?.deref();
  if (known) return known;
  ids.set(file, id);
  files.set(id, new WeakRef(file));
  return file;
}

/** @param {File} file */
export function idOf(file) {
  const id = ids.get(file) ?? randomId();
  identify(file, id);
  return id;
}
