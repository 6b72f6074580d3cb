import assert from 'node:assert/strict';
import { openAsBlob } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import process from 'node:process';
import createClient from 'openapi-fetch';

/** @typedef {import('./generated/likewise.js').components['schemas']} Schemas */
/** @type {import('openapi-fetch').Client<import('./generated/likewise.js').paths, `${string}/${string}json`>} */
const api = createClient({ baseUrl: process.env.LIKEWISE_URL, headers: { Authorization: `Bearer ${process.env.LIKEWISE_API_KEY}` } });

/** @param {string} path */
async function upload(path) {
  const body = new FormData();
  body.append('file', await openAsBlob(path), path);
  const { data } = await api.POST('/v1/files', { body });
  assert.equal(data?.kind, 'still');
  return data.id;
}

const [source, style, target] = await Promise.all(['source.png', 'style.png', 'target.png'].map(upload));
const { data: queued } = await api.POST('/v1/jobs/guided', {
  body: { source: [source, source], style, target: [target, target], weight: [2, 0.5], quality: 'draft', metadata: { order: 17 } },
});
assert.ok(queued);

const { data: events } = await api.GET('/v1/jobs/{id}/events', { params: { path: { id: queued.id } }, parseAs: 'text' });
/** @type {Schemas['Job']} */
const job = JSON.parse(events?.match(/(?<=^data: ).*/gm)?.at(-1) ?? '');
assert.deepEqual([job.status, job.metadata], ['succeeded', { order: 17 }]);

const path = { id: job.id, name: 'result' };
const { data: picture } = await api.GET('/v1/jobs/{id}/outputs/{name}', { params: { path }, parseAs: 'blob' });
assert.ok(picture);
await writeFile('painted.png', picture.stream());

/** @satisfies {Schemas['GuidedJobForm']} */
const form = { style: picture, target: [picture] };
assert.equal(form.style.type, 'image/png');

// @ts-expect-error The type check knows the presets.
const { error } = await api.POST('/v1/jobs/text', { body: { preset: 'fire', seed: -1 } });
assert.ok(error?.code === 'bad_input');
assert.deepEqual(error.errors?.map(({ field }) => field), ['preset', 'seed']);
