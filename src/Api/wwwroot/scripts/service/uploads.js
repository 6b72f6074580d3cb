import { idOf } from '../draft/identity.js';
import { readable } from '../draft/shelf.js';
import * as api from './api.js';

/** By the id of the file. @type {Map<string, Promise<string>>} */
const ids = new Map();

/** Uploads that no kept job names. They go when the page does. @type {Set<string>} */
const loose = new Set();

/** Sends `progress`, whose `data` is a sentence, or blank at the end. */
export const events = new EventTarget();

/** @param {string} data */
const tell = data => events.dispatchEvent(new MessageEvent('progress', { data }));

addEventListener('pagehide', () => {
  for (const id of loose) api.remove(`v1/files/${id}`);
  loose.clear();
  ids.clear();
});

/** Stores a file the first time that it is asked for, and gives its id. @param {File} file */
function uploadOf(file) {
  const id = ids.get(idOf(file)) ?? send(file).catch(error => {
    ids.delete(idOf(file));
    throw error;
  });
  ids.set(idOf(file), id);
  return id;
}

/** The file that an upload holds. @param {string} id */
export async function download(id) {
  /** @type {Upload} */
  const { fileName } = await api.json(`v1/files/${id}`);
  return api.file(`v1/files/${id}/content`, fileName);
}

/**
 * The same fields, with an upload's id for each file that has one or is over `bytes`.
 * @param {Field[]} fields
 * @returns {Promise<Field[]>}
 */
export const byReference = (fields, bytes = -1) => Promise.all(fields.map(async ([name, value]) => {
  if (!(value instanceof File)) return [name, value];
  try {
    return [name, value.size > bytes || ids.has(idOf(value)) ? await uploadOf(value) : await readable(value)];
  } catch (error) {
    throw error instanceof api.Refusal ? Object.assign(error, { field: name }) : error;
  }
}));

/** Forgets the uploads that have expired or been deleted, and says whether any of those that were sent had. @param {Field[]} fields */
async function forgetLost(fields, sent = fields) {
  const losses = await Promise.all(fields.map(async ([, file], i) => {
    const upload = file instanceof File && ids.get(idOf(file));
    const id = typeof sent[i]?.[1] === 'string' ? sent[i][1] : await upload;
    if (!(file instanceof File) || !id || !await api.request(`v1/files/${id}`).then(() => false, api.isMissing)) return false;
    if (await upload === id && ids.get(idOf(file)) === upload) ids.delete(idOf(file));
    return true;
  }));
  return losses.includes(true);
}

/** For a request that cannot be repeated: fields whose uploads are known to be there. @param {Field[]} fields */
export async function verified(fields) {
  await forgetLost(fields);
  return byReference(fields);
}

/**
 * Makes a request that names uploads, and once more if the service turns out to lack some of them.
 * @template T
 * @param {Field[]} fields @param {(sent: Field[]) => Promise<T>} request @param {number} [bytes] Smaller files are sent as they are.
 */
export async function withUploads(fields, request, bytes) {
  const sent = await byReference(fields, bytes);
  try {
    return await request(sent);
  } catch (error) {
    const mayBeLoss = error instanceof api.Refusal && [400, 404].includes(error.status);
    if (!mayBeLoss || !await forgetLost(fields, sent)) throw error;
    return request(await byReference(fields, bytes));
  }
}

/** @template T @param {File} file @param {(id: string) => Promise<T>} request */
export const withUpload = (file, request) => withUploads([['', file]], ([field]) => request(String(field?.[1])));

/** @param {string[]} kept Now named by a job. */
export const hold = kept => kept.forEach(id => loose.delete(id));

/** @param {string[]} unnamed No longer named by any job. */
export const release = unnamed => Promise.all(unnamed.map(id => api.remove(`v1/files/${id}`)));

/** Only XMLHttpRequest tells how much has been sent. @param {File} file @returns {Promise<string>} */
async function send(file) {
  const body = api.form([['file', await readable(file)]]);
  const request = new XMLHttpRequest();
  request.open('POST', 'v1/files');
  request.responseType = 'json';
  for (const [name, value] of Object.entries(api.authorization())) request.setRequestHeader(name, value);
  let hasTold = false;
  request.upload.onprogress = ({ loaded, total }) => {
    if (loaded === total) return;
    tell(`Uploading ${file.name}, ${Math.floor(100 * loaded / total)} %`);
    hasTold = true;
  };
  await new Promise(resolve => {
    request.onloadend = resolve;
    request.send(body);
  });
  if (hasTold) tell('');
  if (request.status === 0) throw await api.silence();
  if (request.status !== 201) throw await api.failureOf(request.status, request.response);
  loose.add(request.response.id);
  return request.response.id;
}
