import { isClip, isZip, view } from '../media.js';
import { numberIn } from './footage.js';
import { unzip } from './unzip.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */
/** @typedef {import('./footage.js').Footage} Footage */
/** @typedef {{ frame: number, file: File }} Key */

/** A draft has its keys as two lists, `style` and `frame`. @param {Draft} draft @returns {Key[]} */
export const keysOf = draft => draft.files('style').map((file, i) => ({ file, frame: Number(draft.values('frame')[i] ?? 0) }));

/** @param {Draft} draft @param {number} frame */
export const keyOn = (draft, frame) => keysOf(draft).find(key => key.frame === frame);

/** @param {Draft} draft @param {number} frame */
export const keyNear = (draft, frame) =>
  keysOf(draft).sort((one, other) => Math.abs(one.frame - frame) - Math.abs(other.frame - frame)).at(0);

/** A style that was stored elsewhere may hold a zip, or leave its frames to the files' names. @param {Draft} draft */
export const needsNumbers = draft => draft.files('style').some((file, i) => isZip(file) || draft.values('frame')[i] === undefined);

/** @param {Draft} draft @param {Footage | null} footage */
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
    draft.retouch('style', sorted.map(key => key.file));
    draft.setValues('frame', ...sorted.map(key => String(key.frame)));
  });
}

/** Each takes the place of a key on its frame. @param {Draft} draft @param {Key[]} added */
export const addKeys = (draft, added) =>
  setKeys(draft, [...keysOf(draft).filter(key => !added.some(({ frame }) => frame === key.frame)), ...added]);

/** It stays where it is if another has that frame. @param {Draft} draft @param {number} from @param {number} to */
export function moveKey(draft, from, to) {
  const keys = keysOf(draft);
  const moved = keys.find(key => key.frame === from);
  if (moved && !keyOn(draft, to)) setKeys(draft, keys.map(key => key === moved ? { ...key, frame: to } : key));
}

/**
 * Finds painted files their frames. One alone goes where it was put, unless its name still holds the one that it was downloaded under.
 * @param {File[]} files @param {number} frame Where they were put. @param {Footage | null} footage
 * @returns {Promise<Key[]>}
 */
export async function place(files, frame, footage) {
  const pictures = (await Promise.all(files.map(file => isZip(file) ? unzip(file) : [file]))).flat();
  if (!pictures.length) throw new Error('The zip holds no pictures.');
  for (const file of pictures) {
    if (isClip(file) || !await view(file)) throw new Error(`${file.name} is not a picture, so it cannot be a key.`);
  }
  return pictures.map(file => {
    const exported = /(?<![a-z])key(\d{3,7})(?!\d)/i.exec(file.name)?.[1];
    const guessed = pictures.length > 1 || !footage ? numberIn(file.name) : null;
    const number = exported ? Number(exported) : guessed;
    return { file, frame: number === null ? frame : footage?.frameNumbered(number) ?? number };
  });
}
