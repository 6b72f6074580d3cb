import * as api from './api.js';
import { curlLine } from './curl.js';
import { byId, make, picture, title } from './dom.js';
import { MethodForm } from './form.js';
import { describe, showResult, showWarnings } from './result.js';

const forms = new Map();

/** The targets of this visit's jobs. The service deletes a job's inputs when it ends. */
const targets = new Map();

let form;
let watching = new AbortController();

function showCurl() {
  byId('curl').textContent = form ? curlLine(form.method.name, form.fields, form.format, Boolean(api.key.get())) : '';
}

function showProblem(error) {
  if (error.name === 'AbortError') return;
  byId('problem').textContent = error instanceof TypeError ? 'The service cannot be reached.' : error.message;
  form?.blame(error.field);
  if (error.status === 401) byId('key-dialog').showModal();
}

function setBusy(isBusy) {
  byId('run').ariaDisabled = byId('run-sample').ariaDisabled = isBusy;
  byId('progress').hidden = !isBusy;
  byId('progress').removeAttribute('value');
  byId('cancel').hidden = true;
}

/** Stops watching the job on show, which goes on in the service. */
function reset() {
  watching.abort();
  watching = new AbortController();
  byId('status').textContent = byId('problem').textContent = '';
  byId('result').hidden = true;
  showWarnings([]);
  form?.blame(null);
  setBusy(false);
  return watching.signal;
}

function pick(name) {
  reset();
  form = forms.get(name) ?? forms.get('text') ?? [...forms.values()][0];
  byId(`method-${form.method.name}`).checked = true;
  history.replaceState(null, '', `#${form.method.name}`);
  form.show();
}

async function watch(start) {
  const signal = reset();
  const report = job => {
    byId('status').textContent = describe(job);
    byId('progress').value = job.progress;
    showWarnings(job.warnings);
  };
  setBusy(true);
  form.clearResult();
  byId('status').textContent = 'Sending…';
  try {
    let job = await start();
    listJobs();
    signal.throwIfAborted();
    report(job);
    Object.assign(byId('cancel'), { hidden: false, onclick: () => api.request(`v1/jobs/${job.id}/cancel`, { method: 'POST' }).catch(showProblem) });
    job = await api.follow(job, report, signal);
    if (job.error) showProblem(job.error);
    if (job.outputs.length) form.resultFrame.replaceChildren(picture(await showResult(job, targets.get(job.id), signal), job.outputs[0].name));
  } catch (error) {
    if (signal.aborted) return;
    byId('status').textContent = '';
    showProblem(error);
  }
  setBusy(false);
  listJobs();
}

function run(prepare) {
  if (!form || byId('run').ariaDisabled === 'true') return;
  const submitted = form;
  watch(async () => {
    await prepare?.(submitted);
    const target = submitted.first('target');
    const job = await api.submit(submitted.method.name, submitted.fields);
    targets.set(job.id, target);
    return job;
  });
}

async function listJobs() {
  const open = job => {
    pick(job.method);
    watch(() => api.json(`v1/jobs/${job.id}`));
  };
  const when = date => date.toLocaleString([], date.toDateString() === new Date().toDateString() ? { timeStyle: 'short' } : { dateStyle: 'medium' });
  const row = job => make('li', {}, make('button', { type: 'button', onclick: () => open(job) },
    make('b', {}, title(job.method)), make('span', {}, job.status),
    make('time', { dateTime: job.createdAt }, when(new Date(job.createdAt)))));
  await api.json('v1/jobs?limit=8').then(page => byId('jobs').replaceChildren(...page.items.map(row)), showProblem);
}

async function load() {
  for (const method of (await api.json('v1/methods')).filter(method => !forms.has(method.name))) {
    forms.set(method.name, new MethodForm(method, showCurl));
    const radio = make('input', { type: 'radio', name: 'method', id: `method-${method.name}`, className: 'unseen', onchange: () => pick(method.name) });
    byId('methods').append(make('label', {}, radio, title(method.name)));
  }
  pick(location.hash.slice(1));
  await listJobs();
}

byId('job').oninput = () => form.refresh();
byId('job').onsubmit = event => {
  event.preventDefault();
  run();
};
byId('run-sample').onclick = () => run(async form => form.fields = await api.sample(form.method.name));
byId('copy').onclick = () => {
  getSelection().selectAllChildren(byId('curl'));
  navigator.clipboard?.writeText(byId('curl').textContent);
};
byId('open-key').onclick = () => byId('key-dialog').showModal();
byId('key-dialog').onclose = ({ target: dialog }) => {
  if (dialog.returnValue !== 'save') return;
  dialog.returnValue = '';
  api.key.set(byId('key').value);
  load().catch(showProblem);
};
load().catch(showProblem);
