import * as api from './api.js';
import { addressOf, byId, make, picture } from './dom.js';

/** Shows a finished job at full size, over its target where that is known. Returns the result's content. */
export async function showResult(job, target, signal) {
  const blobs = await Promise.all(job.outputs.map(output => api.output(job, output.name)));
  signal.throwIfAborted();
  const after = picture(blobs[0], 'The result');
  const before = target && picture(target, 'The target');
  byId('stage').replaceChildren(before?.src && after.src ? slider(before, after) : make('div', { className: 'compare' }, Object.assign(after, { controls: true })));
  byId('downloads').replaceChildren(...job.outputs.map(({ name }, i) => make('a', { className: 'button', href: addressOf(blobs[i]), download: name }, `Download ${name}`)));
  byId('result').hidden = false;
  return blobs[0];
}

function slider(before, after) {
  const range = make('input', { type: 'range', value: 35, ariaLabel: 'How much of the target to show' });
  const box = make('div', { className: 'compare' }, after, Object.assign(before, { className: 'before' }), make('div', { className: 'handle' }), range);
  (range.oninput = () => box.style.setProperty('--split', `${range.value}%`))();
  if (before instanceof HTMLVideoElement && after instanceof HTMLVideoElement) {
    after.ontimeupdate = () => {
      if (Math.abs(before.currentTime - after.currentTime) > 0.08) before.currentTime = after.currentTime;
    };
  }
  return box;
}

export function describe(job) {
  if (job.status === 'succeeded') return `Done. Synthesis took ${job.timings.synthesis.toFixed(2)} s.`;
  if (job.status !== 'running') return { queued: 'Waiting for a worker…', canceled: 'Canceled.', failed: 'Failed.' }[job.status];
  const done = job.frames ? `${job.frames.done} of ${job.frames.total} frames` : `${Math.round(job.progress * 100)} %`;
  return job.secondsLeft == null ? done : `${done}, ${Math.ceil(job.secondsLeft)} s left`;
}
