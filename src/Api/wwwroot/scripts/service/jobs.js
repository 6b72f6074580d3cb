import { pause } from '../dom.js';
import { randomId } from '../draft/identity.js';
import * as api from './api.js';
import * as uploads from './uploads.js';

// A smaller file costs less to send again than to store.
const inlineBytes = 1 << 20;
const metadataLength = 4096;
const signed = 'linkSeconds=86400';

/** The jobs that the user has deleted, although that may yet be undone. @type {Set<string>} */
export const deleted = new Set();

/** @param {Job} job */
export const hasEnded = job => job.status !== 'queued' && job.status !== 'running';

/** @param {Job} job */
const failureOf = ({ error }) => error
  ? new api.Refusal({ field: error.field, detail: error.message.replace(`${error.field}: `, '') })
  : new DOMException('Canceled', 'AbortError');

/**
 * Runs a job that the service forgets as soon as it has answered, or the signal has aborted.
 * @param {string} method @param {Field[]} fields @param {AbortSignal} [signal] @returns {Promise<Result>}
 */
export async function preview(method, fields, signal) {
  const parts = await uploads.withUploads(fields, async sent => {
    const body = api.form([...sent, ['metadata', '{"studio":{"preview":true}}']]);
    return api.received((await api.request(`v1/jobs/${method}?keep=false`, { method: 'POST', body, signal })).formData());
  }, inlineBytes);
  /** @type {Job} */
  const job = JSON.parse(String(parts.get('job')));
  if (job.status !== 'succeeded') throw failureOf(job);
  const files = parts.getAll('output').filter(part => part instanceof File);
  return { job, isKept: false, outputs: files.map(file => ({ name: file.name, contentType: file.type, url: URL.createObjectURL(file) })) };
}

/** Frees a preview's outputs. @param {Result | null} result */
export const discard = result => result?.outputs.forEach(({ url }) => URL.revokeObjectURL(url));

/**
 * One output of a preview.
 * @param {string} method @param {Field[]} fields @param {string} name Without its extension. @param {AbortSignal} [signal]
 */
export async function previewFile(method, fields, name, signal) {
  const result = await preview(method, fields, signal);
  const output = result.outputs.find(output => output.name.startsWith(`${name}.`));
  return api.blob(output?.url ?? '').finally(() => discard(result));
}

/**
 * Submits a job for the history. The service deletes a job's inputs when it ends, so they are stored as uploads.
 * @param {string} method @param {Field[]} fields @param {Pick<Recipe, 'given' | 'extras' | 'title'>} details @returns {Promise<Job>}
 */
export const submit = (method, fields, details) => api.patiently(() => uploads.withUploads(fields, async sent => {
  /** @type {Recipe['files']} */
  const files = {};
  sent.forEach(([name, id], i) => fields[i]?.[1] instanceof File && (files[name] ??= []).push(String(id)));
  const whole = JSON.stringify({ studio: { ...details, files } });
  const metadata = whole.length <= metadataLength ? whole : JSON.stringify({ studio: details });
  const options = { method: 'POST', body: api.form([...sent, ['metadata', metadata]]), headers: { 'Idempotency-Key': randomId() } };
  /** @type {Job} */
  const job = await api.patiently(() => api.json(`v1/jobs/${method}?${signed}`, options));
  uploads.hold(uploadsOf(job));
  return job;
}));

/** @param {string} id @param {import('./api.js').Options} [options] @returns {Promise<Job>} */
export const find = (id, options) => api.patiently(() => api.json(`v1/jobs/${encodeURIComponent(id)}?${signed}`, options));

/** @param {Job} job */
export const cancel = job => api.request(`v1/jobs/${job.id}/cancel`, { method: 'POST' });

/**
 * Reports each state of a job until it ends. It polls, since a browser has only six connections to hold streams on.
 * @param {Job} job @param {(job: Job) => void} report @returns {Promise<Result>}
 */
export async function follow(job, report) {
  while (!hasEnded(job)) {
    report(job);
    try {
      job = await find(job.id, { headers: { Prefer: 'wait=0.5' } });
    } catch (error) {
      if (!(error instanceof api.Refusal) || (error.status >= 400 && error.status < 429)) throw error;
      await pause(2000);
    }
  }
  if (job.status !== 'succeeded') throw failureOf(job);
  return resultOf(job);
}

/** @param {Job} job @returns {Result} */
export const resultOf = job => ({ job, isKept: true, outputs: job.outputs.map(output => ({ ...output, url: api.local(output.url) })) });

/** Deletes a job, and the uploads that no other names. @param {Job} job */
export async function remove(job) {
  await api.remove(`v1/jobs/${job.id}`);
  if (!uploadsOf(job).length) return;
  const named = new Set((/** @type {Job[]} */ (await api.all('v1/jobs?limit=200'))).flatMap(uploadsOf));
  await uploads.release(uploadsOf(job).filter(id => !named.has(id)));
}

/** @param {Job} job */
export const addressOfJob = job => `#${job.method}/${job.id}`;

/** @param {Job} job */
export function describe(job) {
  if (job.status === 'queued') return (job.queuePosition ?? 1) > 1 ? `Number ${job.queuePosition} in the queue` : 'Waiting for a worker';
  if (job.status !== 'running') return { succeeded: 'Done', canceled: 'Canceled', failed: 'Failed' }[job.status];
  const done = job.frames ? `${job.frames.done} of ${job.frames.total} frames` : `${Math.round(job.progress * 100)} %`;
  return job.secondsLeft === null ? done : `${done}, ${Math.ceil(job.secondsLeft)} s left`;
}

/** Any program may have written the metadata, so only what looks like an id is taken for one. @param {Job} job */
export function filesOf(job) {
  return Object.entries(job.metadata?.studio?.files ?? {})
    .flatMap(([field, ids]) => [ids].flat().filter(id => /^[0-9a-f]{32}$/.test(id)).map(id => ({ field, id })));
}

/** @param {Job} job */
const uploadsOf = job => filesOf(job).map(file => file.id);
