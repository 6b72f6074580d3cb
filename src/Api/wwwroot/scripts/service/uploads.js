import { idOf } from '../draft/identity.js';
import { readable } from '../draft/shelf.js';
import * as api from './api.js';

// Sending a larger file again after each reload would be a wait.
const sparedBytes = 8 << 20;
const sparedName = 'likewise-uploads';

/** The uploads that the service is taken to have, by the id of their file. @type {Map<string, Upload>} */
const uploads = new Map(JSON.parse(localStorage.getItem(sparedName) ?? '[]'));

/** @type {Map<string, Promise<Upload>>} */
const sending = new Map();

/** What the service has found each file to be. @type {Map<string, FileKind>} */
export const kinds = new Map([...uploads].map(([file, { kind }]) => [file, kind]));

/** @type {(() => File[])[]} */
const holders = [];

/** Uploads go when the page does, but for the large ones of the files that a draft then holds. @param {() => File[]} held */
export const spare = held => holders.push(held);

/** Sends `progress`, whose `data` is a sentence, or blank at the end. */
export const events = new EventTarget();

/** @param {string} data */
const tell = data => events.dispatchEvent(new MessageEvent('progress', { data }));

addEventListener('pagehide', () => {
  const spared = holders.flatMap(held => held()).filter(file => file.size > sparedBytes).map(idOf);
  for (const [file, { id }] of [...uploads].filter(([file]) => !spared.includes(file))) {
    api.remove(`v1/files/${id}`).catch(() => {});
    uploads.delete(file);
  }
  if (uploads.size) localStorage.setItem(sparedName, JSON.stringify([...uploads]));
  else localStorage.removeItem(sparedName);
});

/** Stores a file the first time that it is asked for. @param {File} file */
export async function uploadOf(file) {
  const id = idOf(file);
  if (!uploads.has(id) && !sending.has(id)) sending.set(id, send(file).finally(() => sending.delete(id)));
  return uploads.get(id) ?? /** @type {Promise<Upload>} */ (sending.get(id));
}

/**
 * The same fields, with an upload's id for each file that has one or is over `bytes`.
 * @param {Field[]} fields
 * @returns {Promise<Field[]>}
 */
const byReference = (fields, bytes = -1) => Promise.all(fields.map(async ([name, value]) => {
  if (!(value instanceof File)) return [name, value];
  const isStored = value.size > bytes || uploads.has(idOf(value)) || sending.has(idOf(value));
  try {
    return [name, isStored ? (await uploadOf(value)).id : await readable(value)];
  } catch (error) {
    throw error instanceof api.Refusal ? Object.assign(error, { field: name }) : error;
  }
}));

/**
 * Forgets the uploads that have expired or been deleted, and says whether there were any.
 * @param {Field[]} fields @param {Field[]} sent The same, by reference.
 */
async function forgetLost(fields, sent) {
  const ids = sent.filter(([, value], i) => value !== fields[i]?.[1] && typeof value === 'string').map(([, id]) => id);
  const isLost = await Promise.all(ids.map(id => api.request(`v1/files/${id}`).then(() => false, api.isMissing)));
  for (const [file, { id }] of uploads) if (isLost[ids.indexOf(id)]) uploads.delete(file);
  return isLost.includes(true);
}

/** For a request that cannot be repeated: fields whose uploads are known to be there. @param {Field[]} fields */
export async function verified(fields) {
  await forgetLost(fields, await byReference(fields));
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

/** Only XMLHttpRequest tells how much has been sent. @param {File} file @returns {Promise<Upload>} */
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
  uploads.set(idOf(file), request.response);
  kinds.set(idOf(file), request.response.kind);
  return request.response;
}
