import { pause } from '../dom.js';
import { randomId } from '../draft/identity.js';
import * as api from './api.js';
import * as uploads from './uploads.js';

// A smaller file costs less to send again than to store.
const inlineBytes = 1 << 20;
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
  const outputs = files.map(file => ({ name: file.name, fileName: file.name, contentType: file.type, url: URL.createObjectURL(file) }));
  return { job, isKept: false, outputs };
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
 * Submits a job for the history, with its inputs.
 * @param {string} method @param {Field[]} fields @param {Recipe} recipe @param {boolean} isPinned @returns {Promise<Job>}
 */
export const submit = (method, fields, recipe, isPinned) => api.patiently(() => uploads.withUploads(fields, sent => {
  const body = api.form([...sent, [isPinned ? 'pinned' : 'keepInputs', 'true'], ['metadata', JSON.stringify({ studio: recipe })]]);
  const options = { method: 'POST', body, headers: { 'Idempotency-Key': randomId() } };
  return api.patiently(() => api.json(`v1/jobs/${method}?${signed}`, options));
}, inlineBytes));

/** A pinned job stays until it is deleted. @param {Job} job @param {boolean} isPinned @returns {Promise<Job>} */
export const pin = (job, isPinned) => api.json(`v1/jobs/${job.id}`, { method: 'PATCH', body: api.form([['pinned', String(isPinned)]]) });

/** @param {number} pages @param {number} pageSize @returns {Promise<[jobs: Job[], hasMore: boolean]>} */
export async function newest(pages, pageSize) {
  const jobs = [];
  let cursor = '';
  do {
    /** @type {Page<Job>} */
    const page = await api.patiently(() => api.json(`v1/jobs?limit=${pageSize}&cursor=${cursor}`));
    jobs.push(...page.items);
    cursor = page.nextCursor ?? '';
  } while (cursor && --pages);
  return [jobs, Boolean(cursor)];
}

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

/** @param {Job} job */
export const addressOfJob = job => `#${job.method}/${job.id}`;

/** @param {Job} job */
export function describe(job) {
  if (job.status === 'queued') return (job.queuePosition ?? 1) > 1 ? `Number ${job.queuePosition} in the queue` : 'Waiting for a worker';
  if (job.status !== 'running') return { succeeded: 'Done', canceled: 'Canceled', failed: 'Failed' }[job.status];
  const done = job.frames ? `${job.frames.done} of ${job.frames.total} frames` : `${Math.round(job.progress * 100)} %`;
  return job.secondsLeft === null ? done : `${done}, ${Math.ceil(job.secondsLeft)} s left`;
}
