import * as api from './api.js';
import { addressOf, byId, canShow, make, picture, title } from './dom.js';

/** Shows a finished job at full size, over its target where that is known. Returns the result's content, or what stands in for it. */
export async function showResult(job, target, signal) {
  const blobs = await Promise.all(job.outputs.map(output => api.output(job, output.name)));
  const thumbnail = blobs[job.outputs.findIndex(output => output.name === 'thumbnail.webp')];
  const [showsResult, showsTarget] = await Promise.all([blobs[0], target].map(canShow));
  signal.throwIfAborted();
  const shown = showsResult ? blobs[0] : thumbnail ?? blobs[0];
  const after = showsResult || thumbnail ? picture(shown, 'The result') : make('span', {}, `${job.outputs[0].name} cannot be shown here.`);
  const before = showsTarget && picture(target, 'The target');
  byId('stage').replaceChildren(before?.src && after.src ? slider(before, after) : make('div', { className: 'compare' }, Object.assign(after, { controls: true })));
  byId('downloads').replaceChildren(...job.outputs.map(({ name }, i) => make('a', { className: 'button', href: addressOf(blobs[i]), download: name }, `Download ${name}`)));
  byId('result').hidden = false;
  return shown;
}

export function showWarnings(warnings) {
  const rows = warnings.map(({ field, message }) => make('li', {}, field && make('b', {}, `${title(field)}: `), message));

  // A screen reader would repeat them at each step of progress.
  if (rows.length !== byId('warnings').children.length) byId('warnings').replaceChildren(...rows);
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
  if (job.queuePosition > 1) return `Number ${job.queuePosition} in the queue…`;
  if (job.status !== 'running') return { queued: 'Waiting for a worker…', canceled: 'Canceled.', failed: 'Failed.' }[job.status];
  const done = job.frames ? `${job.frames.done} of ${job.frames.total} frames` : `${Math.round(job.progress * 100)} %`;
  return job.secondsLeft == null ? done : `${done}, ${Math.ceil(job.secondsLeft)} s left`;
}
