import { identify, idOf } from '../draft/identity.js';
import * as api from './api.js';

/** @type {Map<string, Promise<Field[]>>} */
const samples = new Map();

/** @param {File | undefined} file */
export const isSample = file => Boolean(file && idOf(file).startsWith('samples/'));

/** The fields of a method's bundled sample, or none if it has none. @param {string} method */
export function sampleOf(method) {
  const sample = samples.get(method) ?? api.patiently(() => fetchSample(method)).catch(() => {
    samples.delete(method);
    return [];
  });
  samples.set(method, sample);
  return sample;
}

/** @param {string} method @returns {Promise<Field[]>} */
async function fetchSample(method) {
  /** @type {{ files: [string, string][], values: [string, string][] }} */
  const { files, values } = await api.json(`samples/${method}/sample.json`);
  return [...await Promise.all(files.map(async ([field, name]) => {
    const path = `samples/${method}/${name}`;
    const file = identify(await api.file(path, name), path);
    return /** @type {Field} */ ([field, file]);
  })), ...values];
}
