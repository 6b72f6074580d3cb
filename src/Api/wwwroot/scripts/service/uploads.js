import * as api from './api.js';

/** @type {WeakMap<File, Promise<string>>} */
const ids = new WeakMap();

/** Uploads that no kept job names. They go when the page does. @type {Set<string>} */
const loose = new Set();

/** What this page may still send, by id. @type {Map<string, WeakRef<File>>} */
const inUse = new Map();

/** Sends `progress`, whose `data` is a sentence, or blank at the end. */
export const events = new EventTarget();

/** @param {string} data */
const tell = data => events.dispatchEvent(new MessageEvent('progress', { data }));

// A page that comes back from the browser's cache uploads them again.
addEventListener('pagehide', () => {
  for (const id of loose) {
    api.remove(`v1/files/${id}`);
    const file = inUse.get(id)?.deref();
    if (file) ids.delete(file);
  }
  loose.clear();
});

/** Stores a file the first time that it is asked for, and gives its id. @param {File} file */
export function uploadOf(file) {
  const id = ids.get(file) ?? send(file).catch(error => {
    ids.delete(file);
    throw error;
  });
  ids.set(file, id);
  return id;
}

/** The file that an upload holds. @param {string} id */
export async function download(id) {
  /** @type {Upload} */
  const { fileName } = await api.json(`v1/files/${id}`);
  const file = await api.file(`v1/files/${id}/content`, fileName);
  ids.set(file, Promise.resolve(id));
  inUse.set(id, new WeakRef(file));
  return file;
}

/**
 * The same fields, with an upload's id for each file that has one or is over `bytes`.
 * @param {Field[]} fields
 * @returns {Promise<Field[]>}
 */
export const byReference = (fields, bytes = -1) => Promise.all(fields.map(async ([name, value]) => {
  try {
    return [name, value instanceof File && (value.size > bytes || ids.has(value)) ? await uploadOf(value) : value];
  } catch (error) {
    throw error instanceof api.Refusal ? Object.assign(error, { field: name }) : error;
  }
}));

/** @param {string[]} kept Now named by a job. */
export const hold = kept => kept.forEach(id => loose.delete(id));

/** @param {string[]} unnamed No longer named by any job. */
export const release = unnamed => Promise.all(unnamed.map(id => inUse.has(id) ? loose.add(id) : api.remove(`v1/files/${id}`)));

/** Only XMLHttpRequest tells how much has been sent. @param {File} file @returns {Promise<string>} */
function send(file) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', 'v1/files');
    request.responseType = 'json';
    for (const [name, value] of Object.entries(api.authorization())) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => {
      if (loaded === total) return;
      tell(`Uploading ${file.name}, ${Math.floor(100 * loaded / total)} %`);
      request.onloadend = () => tell('');
    };
    request.onerror = () => reject(api.unreachable());
    request.onload = () => {
      if (request.status !== 201) return reject(new api.Refusal({ ...request.response, status: request.status }));
      loose.add(request.response.id);
      inUse.set(request.response.id, new WeakRef(file));
      resolve(request.response.id);
    };
    request.send(api.form([['file', file]]));
  });
}
