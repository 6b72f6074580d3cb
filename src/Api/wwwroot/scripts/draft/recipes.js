import { stem } from '../dom.js';
import { isClip, learnKind } from '../media.js';
import * as api from '../service/api.js';
import { fieldsOf } from './draft.js';
import { identify } from './identity.js';

/** @typedef {import('./draft.js').Draft} Draft */

/** What a draft is of, in a few words. @param {Draft} draft */
export function titleOf({ shape }) {
  const words = shape.value('text').replace(/\s+/g, ' ') || stem(shape.file('target')?.name ?? '');
  return [...words].slice(0, 60).join('');
}

/** What a job must carry, besides its files, to be restored. @param {Draft} draft */
export const recipeOf = draft => ({
  given: [...new Set(draft.ownFields.filter(([, value]) => typeof value === 'string').map(([name]) => name))],
  extras: draft.extras,
  title: titleOf(draft),
});

/** The same address always holds the same file. @param {JobInputs['files'][number]} stored @returns {Promise<Field>} */
async function fetchField({ field, url, fileName }) {
  const path = api.local(url);
  return [field, identify(await api.patiently(() => api.file(path, fileName)), path)];
}

/** A stored style's files and options. @param {StoredStyle} style @returns {Promise<Field[]>} */
export const exampleOf = async style => [...await Promise.all(style.files.map(fetchField)), ...fieldsOf(style.options)];

/** Null if the service does not have it. @template T @param {string} path @returns {Promise<T | null>} */
const lookUp = path => api.patiently(() => /** @type {Promise<T>} */ (api.json(path)))
  .catch(error => api.isMissing(error) ? null : Promise.reject(error));

/** Of a job that kept no inputs: its options, and any uploads in its metadata. @param {Job} job @returns {Promise<JobInputs>} */
async function remainsOf(job) {
  // Any program may have written the metadata, so only what looks like an id is taken for one.
  const named = Object.entries(job.metadata?.studio?.files ?? {})
    .flatMap(([field, ids]) => [ids].flat().filter(id => /^[0-9a-f]{32}$/.test(id)).map(id => ({ field, id })));
  const files = await Promise.all(named.map(async ({ field, id }) => {
    /** @type {Upload | null} */
    const upload = await lookUp(`v1/files/${id}`);
    return upload ? [{ field, fileName: upload.fileName, url: `/v1/files/${id}/content` }] : [];
  }));
  return { files: files.flat(), values: fieldsOf(job.options).map(([field, text]) => ({ field, text: String(text) })) };
}

/**
 * Fetches what a job was made of.
 * @param {Job} job
 * @returns {Promise<{ apply(draft: Draft): void, hasInputs: boolean }>}
 */
export async function restore(job) {
  const { given, extras } = job.metadata?.studio ?? {};
  /** @type {[JobInputs | null, StoredStyle | null]} */
  const [kept, style] = await Promise.all([lookUp(`v1/jobs/${job.id}/inputs`), job.styleId ? lookUp(`v1/styles/${job.styleId}`) : null]);
  const inputs = kept ?? await remainsOf(job);
  const ofTheJob = inputs.files.filter(({ field }) => !style?.files.some(file => file.field === field));
  const [example, files] = await Promise.all([style ? exampleOf(style) : [], Promise.all(ofTheJob.map(fetchField))]);

  // What is taken for a still may be an animation, and then other options apply.
  const stills = files.flatMap(([field, file]) => field === 'target' && file instanceof File && !isClip(file) ? [file] : []);
  await Promise.all(stills.map(learnKind));
  const values = inputs.values.filter(({ field }) => !Array.isArray(given) || given.includes(field));
  return {
    hasInputs: Boolean(kept),
    apply: draft => draft.change(() => {
      draft.clear();
      draft.setExample(example.filter(([, value]) => value instanceof File), style);
      draft.assign([...values.map(({ field, text }) => /** @type {Field} */ ([field, text])), ...files]);
      if (extras?.ground) draft.setPart('extras', { ground: String(extras.ground) });
    }),
  };
}
