import * as api from './api.js';

/** @type {WeakSet<File>} */
const sampleFiles = new WeakSet();

/** @type {Map<string, Promise<Field[]>>} */
const samples = new Map();

/** @param {File | undefined} file */
export const isSample = file => Boolean(file && sampleFiles.has(file));

/** The fields of a method's bundled sample, or none if it has none. @param {string} method */
export function sampleOf(method) {
  const sample = samples.get(method) ?? fetchSample(method).catch(() => {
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
    const file = await api.file(`samples/${method}/${name}`, name);
    sampleFiles.add(file);
    return /** @type {Field} */ ([field, file]);
  })), ...values];
}
