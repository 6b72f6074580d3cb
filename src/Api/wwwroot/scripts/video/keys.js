import { isZip } from '../media.js';
import { numberIn } from './footage.js';
import { unzip } from './unzip.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */
/** @typedef {{ frame: number, file: File }} Key */

/**
 * A draft has its keys as two lists, `style` and `frame`. A key that came without a number has its name's.
 * @param {Draft} draft
 * @returns {Key[]}
 */
export function keysOf(draft) {
  const [files, frames] = [draft.files('style'), draft.values('frame')];
  return files.map((file, i) => ({ file, frame: frames.length === files.length ? Number(frames[i]) : numberIn(file.name) ?? 0 }));
}

/** @param {Draft} draft @param {Key[]} keys */
export function setKeys(draft, keys) {
  const sorted = keys.toSorted((one, other) => one.frame - other.frame);
  draft.change(() => {
    draft.setFiles('style', sorted.map(key => key.file));
    draft.setValues('frame', ...sorted.map(key => String(key.frame)));
  });
}

/** Each takes the place of a key on its frame. @param {Draft} draft @param {Key[]} added */
export const addKeys = (draft, added) =>
  setKeys(draft, [...keysOf(draft).filter(key => !added.some(({ frame }) => frame === key.frame)), ...added]);

/**
 * Finds painted files their frames. One alone goes where it was put, unless it still has the name that it was downloaded under.
 * @param {File[]} files @param {number} frame Where they were put. @param {import('./footage.js').Footage | null} footage
 * @returns {Promise<Key[]>}
 */
export async function place(files, frame, footage) {
  const pictures = (await Promise.all(files.map(file => isZip(file) ? unzip(file) : [file]))).flat();
  if (!pictures.length) throw new Error('The zip holds no pictures.');
  return pictures.map(file => {
    const number = pictures.length > 1 || !footage || /^key\d{3,}/.test(file.name) ? numberIn(file.name) : null;
    return { file, frame: number === null ? frame : footage?.frameNumbered(number) ?? number };
  });
}
