import { stem } from '../dom.js';
import * as api from '../service/api.js';
import { filesOf } from '../service/jobs.js';
import { download } from '../service/uploads.js';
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
  given: draft.method.options.map(option => option.name).filter(name => draft.shape.values(name).length),
  extras: draft.extras,
  title: titleOf(draft),
});

/** A stored style's files and options. @param {StoredStyle} style @returns {Promise<Field[]>} */
export async function exampleOf(style) {
  const files = style.files.map(async ({ field, url, fileName }) =>
    /** @type {Field} */ ([field, identify(await api.file(api.local(url), fileName), api.local(url))]));
  return [...await Promise.all(files), ...fieldsOf(style.options)];
}

/**
 * Fetches what a job was made of. One that was not made here has only its options, of which the method may have chosen some.
 * @param {Job} job
 * @returns {Promise<{ apply(draft: Draft): void, lost: string[] }>} `lost` names the fields whose files have gone.
 */
export async function restore(job) {
  const { given, extras } = job.metadata?.studio ?? {};
  /** @type {string[]} */
  const lost = [];
  const files = await Promise.all(filesOf(job).map(({ field, id }) =>
    download(id).then(file => [/** @type {Field} */ ([field, file])], () => (lost.push(field), []))));
  const style = job.styleId ? await /** @type {Promise<StoredStyle>} */ (api.json(`v1/styles/${job.styleId}`)).catch(() => null) : null;
  const example = style ? await exampleOf(style) : [];
  if (job.styleId && !style) lost.push('style');
  return {
    lost,
    apply: draft => draft.change(() => {
      draft.clear();
      draft.setExample(example.filter(([, value]) => value instanceof File), style);
      draft.assign([...fieldsOf(job.options).filter(([name]) => !Array.isArray(given) || given.includes(name)), ...files.flat()]);
      if (extras?.ground) draft.setPart('extras', { ground: String(extras.ground) });
    }),
  };
}
