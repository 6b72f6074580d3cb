import { isZip } from '../media.js';
import { numberIn } from './footage.js';
import { unzip } from './unzip.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */
/** @typedef {{ frame: number, file: File }} Key */

/** A draft has its keys as two lists, `style` and `frame`. @param {Draft} draft @returns {Key[]} */
export const keysOf = draft => draft.files('style').map((file, i) => ({ file, frame: Number(draft.values('frame')[i] ?? 0) }));

/** A style that was stored elsewhere may hold a zip, or leave its frames to the files' names. @param {Draft} draft */
export const needsNumbers = draft => draft.files('style').some((file, i) => isZip(file) || draft.values('frame')[i] === undefined);

/** @param {Draft} draft @param {import('./footage.js').Footage | null} footage */
export async function giveNumbers(draft, footage) {
  const [files, frames] = [draft.files('style'), draft.values('frame')];
  const keys = await place(files, 0, footage);
  if (files !== draft.files('style')) return;
  const numbered = frames.length === keys.length ? keys.map(({ file }, i) => ({ file, frame: Number(frames[i]) })) : keys;
  draft.amend(() => setKeys(draft, numbered));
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
