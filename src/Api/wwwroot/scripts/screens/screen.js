import { setAddress } from '../address.js';
import { advancedPanel, controlFor } from '../controls/advanced.js';
import { frameOf, group, inScreenWords, labelOf, reveal, showNotes, when } from '../controls/field.js';
import { Gallery } from '../controls/gallery.js';
import { undoButtons } from '../controls/undo.js';
import { button, capital, make, onDrop } from '../dom.js';
import { Autosave } from '../draft/autosave.js';
import { Draft } from '../draft/draft.js';
import { recipeOf, restore } from '../draft/recipes.js';
import { Steps } from '../draft/steps.js';
import { isClip, learnKind, save } from '../media.js';
import * as api from '../service/api.js';
import * as jobs from '../service/jobs.js';
import { Previewer } from '../service/previewer.js';
import { isSample, sampleOf } from '../service/samples.js';
import * as uploads from '../service/uploads.js';
import { Bar } from '../stage/bar.js';
import { Stage } from '../stage/stage.js';
import { copy, toast, toastError } from '../toasts.js';
import { Exhibit } from './exhibit.js';
import { originOf, Runs } from './runs.js';

/** @typedef {import('../controls/field.js').ShownNote} ShownNote */
/** @typedef {import('./runs.js').Run} Run */
/** @typedef {import('./runs.js').Origin} Origin */

/** A method's page: its settings beside its result. As it stands it serves any method, and some have a screen that adds to it. */
export class Screen {
  stage = new Stage();
  /** Under the picture, for a screen's own tools. */
  dock = make('div', 'dock', this.stage.transport.element);
  panel = make('form', { className: 'panel', ariaLabel: 'Settings', onsubmit: event => event.preventDefault() });

  /** Those that are open, of which the last may be in a dialog. @type {Screen[]} */
  static #open = [];

  #autosave;
  #previewer;
  #runs;
  #bar;
  /** @type {Control[]} */
  #controls = [];
  /** @type {Promise<void> | undefined} */
  #loading;
  #exhibit = new Exhibit(this);
  /** @type {ShownNote[]} */
  #notes = [];
  #isBusy = false;
  #status = '';
  /** Stands for the opening of the screen while that is under way. @type {{ jobId?: string } | null} */
  #opening = null;

  /** @param {Method} method */
  constructor(method) {
    const draft = this.draft = new Draft(method);
    const steps = undoButtons(draft);
    this.#autosave = new Autosave(draft, this.hasAddress ? method.name : `${method.name}-dialog`);
    this.#previewer = new Previewer(method.name, {
      show: (result, state) => this.#show(result, state),
      fail: error => this.fail(error),
    });
    this.#runs = new Runs(draft, {
      update: () => this.update(),
      succeed: (result, run) => this.#succeed(result, run),
      fail: (error, run) => this.#failRun(error, run),
    });
    this.#bar = new Bar({
      compare: () => this.update(() => this.stage.isComparing = !this.stage.isComparing),
      shuffle: () => draft.setValues('seed', String(1 + Math.floor(Math.random() * 9999))),
      keep: () => this.#pin().catch(toastError),
      link: () => this.result && copy(new URL(jobs.addressOfJob(this.result.job), location.href).href, 'Link'),
      cancel: () => this.#watched?.job && jobs.cancel(this.#watched.job).catch(toastError),
      run: () => this.keep(),
      download: () => this.keep().then(kept => kept && this.download(kept)).catch(toastError),
    }, note => reveal(this.panel, note), steps);
    this.element = make('div', `screen ${method.name}`, this.panel,
      make('section', { className: 'stage', ariaLabel: 'Result' }, this.stage.view, this.dock, this.#bar.element));
    onDrop(this.stage.view, files => this.load().then(() => this.drop(files)));
    draft.addEventListener('change', () => this.#changed());
    uploads.events.addEventListener('progress', event =>
      this.isOpen && event instanceof MessageEvent && this.update(() => this.#status = event.data));
  }

  /** The screen that keys and pasted files are meant for. */
  static get front() {
    return Screen.#open.at(-1);
  }

  get isOpen() {
    return Screen.#open.includes(this);
  }

  get result() {
    return this.#exhibit.result;
  }

  /** Whether the picture shows the settings as they are, if only as a draft. */
  get isCurrent() {
    return this.#exhibit.isCurrent;
  }

  /** The last job that painted this target, and preferably all of it, from which a new one can take what has not changed. */
  get earlierJobId() {
    const { target } = this.#origin;
    const done = this.draft.jobs.filter(job => job.hasSucceeded && job.target === target && !jobs.deleted.has(job.id));
    return (done.findLast(job => !job.isStretch) ?? done.at(-1))?.id;
  }

  /** Where the draft is saved. */
  get slot() {
    return this.#autosave.slot;
  }

  /** Whether results come by themselves. A clip takes too long for that. */
  get isLive() {
    return !this.draft.method.inputs.some(({ name, partOfStyle }) => !partOfStyle && this.draft.shape.files(name).some(isClip));
  }

  /** Whether results are quick enough to ask for one at every change. */
  get isEager() {
    return false;
  }

  /** Whether the target is worth seeing beside the result. */
  get compares() {
    return true;
  }

  /** The file that the result is made from, and is compared with. */
  get subject() {
    return this.draft.shape.file('target');
  }

  /** Whether the page's address follows it. */
  get hasAddress() {
    return true;
  }

  /** Whether a kept job of the settings is under way. */
  get isRunning() {
    return Boolean(this.#run);
  }

  get #origin() {
    return originOf(this.draft, this.subject);
  }

  get #run() {
    return this.#runs.all.findLast(run => this.#concerns(run));
  }

  /** The job that the bar tells of, which may be one of a clip that has since been replaced. */
  get #watched() {
    return this.#run ?? this.#runs.all.at(-1);
  }

  /** What a preview sends. Browsers show the usual formats. */
  get previewFields() {
    return this.draft.fields.filter(([name]) => name !== 'format' && name !== 'outputs');
  }

  /** What a kept job sends. */
  get keptFields() {
    return this.draft.fields;
  }

  /** The controls above the advanced panel. @returns {Control[]} */
  layOut() {
    const inputs = this.draft.method.inputs.filter(input => !input.partOfStyle && (input.required || input.name === 'target'));
    return [...this.example(), ...inputs.map(input => this.control(input.name))];
  }

  /** The settings that the screen opens with. */
  async firstFields() {
    return sampleOf(this.draft.method.name);
  }

  /** @param {string} name @param {Wording} [wording] */
  control(name, wording) {
    return controlFor(this.draft, name, wording);
  }

  /** The gallery, and under it the example's files. @param {Record<string, Wording>} wordings By field. @param {Control[]} more */
  example(wordings = {}, ...more) {
    const { draft } = this;
    if (!draft.exampleInputs.length) return [];
    const gallery = new Gallery(draft, wordings.styleId, 'all', this.firstFields());
    const inputs = draft.exampleInputs.filter(input => input.required || input.name in wordings);
    const order = Object.keys(wordings);
    inputs.sort((one, other) => order.indexOf(one.name) - order.indexOf(other.name));
    const files = group(make('div', 'pair'), ...inputs.map(({ name }) => this.control(name, wordings[name])));
    return [gallery.control, when(() => !draft.shape.value('preset'), group(make('div', 'stack inset'), files, ...more, gallery.saver))];
  }

  /** Files that were dropped on the picture. @param {File[]} files */
  drop(files) {
    if (this.draft.input('target')) this.draft.setFiles('target', files.slice(0, 1));
  }

  /** Fills the draft, once: from the shelf, or else with the first fields. */
  load() {
    return this.#loading ??= this.slot.read().catch(toastError).then(work => this.#begin(work));
  }

  /** Goes on with other work from the shelf, or starts over. @param {import('../draft/shelf.js').Saved | null} saved */
  async takeUp(saved) {
    await this.load();
    await this.#begin(await this.slot.take(saved));
  }

  /** @param {string} [jobId] A job to show and to take the settings of. */
  async open(jobId) {
    if (!this.#controls.length) this.#build();
    Screen.#open = [...Screen.#open.filter(screen => screen !== this), this];
    const opening = this.#opening = { jobId };
    this.panel.inert = !this.#loading;
    await this.load();
    this.panel.inert = false;
    if (opening !== this.#opening) return;
    for (const job of this.draft.jobs.filter(job => !job.hasSucceeded)) this.#runs.resume(job);
    if (jobId) await this.#restore(jobId, opening);
    else this.#verify();
    if (opening !== this.#opening) return;
    this.#opening = null;
    this.refresh();
  }

  close() {
    Screen.#open = Screen.#open.filter(screen => screen !== this);
    this.#opening = null;
    this.#previewer.stop();
    this.stage.transport.pause();
  }

  /** Brings the picture up to the settings, or says what stands in the way. */
  refresh() {
    const { shape, signature } = this.draft;
    const isOtherTarget = this.#exhibit.isOfOtherSubject;
    this.#learnKinds();
    const known = this.#knownJob(isOtherTarget);
    if (known && (known.id !== this.result?.job.id || isOtherTarget)) this.#runs.resume(known);

    // A screen opens on a result, even of a clip.
    const isUntouchedSample = !this.result && this.draft.ownFields.every(([, value]) => !(value instanceof File) || isSample(value));
    const isServed = this.isRunning || this.#exhibit.isFinal;
    this.#isBusy = !shape.needs.length && (this.isLive || isUntouchedSample) && this.isOpen && !isServed;
    if (this.#isBusy) this.#previewer.request(this.previewFields, signature, this.isEager);
    else this.#previewer.stop();
    if (isOtherTarget && (!this.#isBusy || !this.isLive)) this.#showSubject();
    this.update();
  }

  /** Leaves the stage to something else, such as the camera. */
  hold() {
    this.#previewer.stop();
    this.#exhibit.forget();
    this.#isBusy = false;
    this.#notes = [];
  }

  /** Makes a job of the settings for the history, unless there is one. Resolves to null if it does not succeed. */
  async keep(isPinned = false) {
    await this.#learnKinds();
    if (this.result?.isKept && this.isCurrent && await this.#verify()) return this.result;
    const [need] = this.draft.shape.needs;
    if (need) {
      reveal(this.panel, need);
      return null;
    }
    if (this.#run) return this.#run.done;
    const submitted = jobs.submit(this.draft.method.name, this.keptFields, recipeOf(this.draft), isPinned);
    const { done } = this.#runs.follow(submitted, this.#origin);
    this.#previewer.stop();
    this.update(() => {
      this.#isBusy = false;
      this.#notes = this.#notes.filter(note => note.kind === 'warning');
    });
    return done;
  }

  /** @param {Result} kept */
  async download({ outputs: [output] }) {
    if (output) save(output.url, output.fileName);
  }

  /** @param {unknown} error @param {Note['field']} field */
  fail(error, field = api.noteOf(error).field) {
    if (this.result && this.#exhibit.isOfOtherSubject) this.#showSubject();
    if (api.isOutage(error)) api.whenReachable().then(() => this.#changed());
    else if (error instanceof api.Refusal && error.status === 400) this.draft.refusal = { message: error.message, field };
    this.update(() => {
      this.#isBusy = false;
      this.#status = api.isAbort(error) ? 'Canceled' : '';
      this.#notes = api.isAbort(error) ? [] : [{ ...api.noteOf(error), field, kind: 'error' }];
    });
    if (field !== 'styleId' || !this.draft.style) return;
    toast('That style has been deleted. Its files are still here, as your own.');
    this.draft.amend(() => this.draft.setStyle(null));
  }

  /** Shows the state of things, after a change to it. @param {() => void} [change] */
  update(change) {
    change?.();
    const { needs } = this.draft.shape;
    const kept = this.isCurrent && this.result?.isKept ? this.result : null;
    const running = this.#run?.job ?? null;
    const isBusy = this.#isBusy || this.isRunning || Boolean(this.#opening);
    /** @type {ShownNote[]} */
    const lacks = needs.filter(need => !this.#notes.some(note => note.kind === 'error' && note.field === need.field))
      .map(need => ({ ...need, kind: need.isFault ? 'error' : 'need' }));
    const notes = [...lacks, ...this.#notes].map(note => ({ ...note, message: inScreenWords(this.panel, note.message) }));
    for (const control of this.#controls) control.sync();
    showNotes(this.panel, notes);
    const lack = kept ?? running ? undefined : notes.find(note => note.kind === 'need');
    this.stage.prompt(this.promptFor(notes.find(note => note.kind === 'error') ?? lack));
    this.element.ariaBusy = String(isBusy);
    this.#bar.show({
      pace: this.isLive ? 'live' : 'on demand',
      status: notes.find(note => note.kind === 'warning' && !frameOf(this.panel, note))?.message ?? (this.#status || this.caption()),
      size: this.result && this.stage.size,
      notes,
      isBusy: isBusy || Boolean(this.#watched),
      running: this.#watched?.job ?? null,
      isEarlier: !this.isRunning,
      canRun: !needs.length && !this.isRunning,
      kept,
      isComparing: this.stage.canCompare ? this.stage.isComparing : null,
    });

    const job = kept?.job ?? running;
    const address = job ? jobs.addressOfJob(job) : `#${this.draft.method.name}`;
    if (this.isOpen && this.hasAddress && !this.#opening) setAddress(address);
  }

  /** The words over the picture. @param {ShownNote} [note] What stands in the way. */
  promptFor(note) {
    if (!note?.field) return capital(note?.message ?? '');
    return `${labelOf(this.panel, note.field)}: ${capital(note.message)}`;
  }

  /** @param {Job} job */
  warningsOf(job) {
    return job.warnings;
  }

  /** The words under the picture unless something else is to be said. @returns {string} */
  caption() {
    if (this.#opening?.jobId) return 'Opening the job…';
    if (this.#isBusy && !this.result) return 'Painting…';
    if (!this.isLive && !this.isCurrent && !this.#isBusy) return this.result ? 'Run again to bring this up to date' : 'Not painted yet';
    return '';
  }

  /** Puts a picture on the stage. @param {Shown} media @param {Shown | null} before */
  present(media, before) {
    // A stretch of a clip would be out of step with the whole.
    this.stage.show(media, this.result ? 'The result' : 'The target', this.result?.job.options.start ? null : before);
  }

  /** @param {import('../draft/shelf.js').Work | null | void} work */
  async #begin(work) {
    if (work) return this.draft.resume(work);
    const fields = await this.firstFields();
    this.draft.resume({ steps: new Steps(), jobs: [] }, () => this.draft.assign(fields));
  }

  /** Whether a file is a clip decides which fields apply, and only the service can tell. */
  async #learnKinds() {
    const { method: { inputs }, shape } = this.draft;
    const files = inputs.filter(input => input.kinds.includes('video') || input.name === 'target').flatMap(({ name }) => shape.files(name));

    // A file that cannot be uploaded is reported by the request that needs it.
    const surprises = await Promise.all(files.filter(file => !isSample(file)).map(file => learnKind(file).catch(() => false)));
    if (!surprises.includes(true)) return;
    this.draft.reconsider();
    this.#exhibit.forget();
    this.#changed();
  }

  async #pin() {
    const kept = await this.keep(true);
    if (!kept) return;
    if (!kept.job.pinned) await jobs.pin(kept.job, true);
    this.update(() => kept.job.pinned = true);
    toast('Kept in the history, until you delete it');
  }

  #build() {
    const main = this.layOut();
    this.panel.append(make('p', 'summary', this.draft.method.summary), ...main.map(control => control.element));
    const taken = [...this.panel.querySelectorAll('fieldset')].flatMap(({ dataset }) =>
      dataset.fields?.startsWith('styleId') ? ['preset'] : dataset.fields?.split(' ') ?? []);
    const advanced = advancedPanel(this.draft, taken);
    this.panel.append(advanced.element);
    this.#controls = [...main, advanced];
    this.element.ariaBusy = 'true';
    for (const control of this.#controls) control.sync();
  }

  #changed() {
    this.#status = '';
    this.#notes = this.#notes.filter(note => note.kind === 'warning');

    // What the user does now counts for more than a job that is still being fetched.
    if (this.draft.cause === 'edit' || this.draft.cause === 'undo') this.#opening = null;
    if (this.#opening) this.update();
    else this.refresh();
  }

  /** A clip takes a while, so its job outlasts a change of the settings. @param {Origin} origin */
  #concerns({ signature, target }) {
    return signature === this.draft.signature || (!this.isLive && target === this.#origin.target);
  }

  /** The kept job of these settings. A clip with no picture yet takes its last one, out of date as it is. @param {boolean} isOtherTarget */
  #knownJob(isOtherTarget) {
    const known = this.draft.jobs.filter(job => !jobs.deleted.has(job.id) && this.#concerns(job));
    return known.findLast(job => job.signature === this.draft.signature) ?? (!this.result || isOtherTarget ? known.at(-1) : undefined);
  }

  /** Whether the kept job on the stage is still there: it may have expired, or been deleted in another tab. Its links are renewed. */
  async #verify() {
    const { result } = this;
    if (!result?.isKept) return false;
    try {
      const renewed = jobs.resultOf(await jobs.find(result.job.id));
      result.job.pinned = renewed.job.pinned;
      result.outputs = renewed.outputs.filter(output => result.outputs.some(({ name }) => name === output.name));
      this.update();
      return result === this.result;
    } catch (error) {
      if (!api.isMissing(error)) return result === this.result;
      jobs.deleted.add(result.job.id);
      this.draft.forgetJob(result.job.id);
      this.refresh();
      return false;
    }
  }

  /** The result of another file would mislead, and so would its warnings. */
  #showSubject() {
    this.#notes = [];
    this.#exhibit.showSubject();
  }

  /** @param {Result} result @param {{ signature: string, isFinal: boolean }} made */
  async #show(result, made) {
    if (!await this.#exhibit.show(result, made)) return;
    this.update(() => {
      this.draft.settled = result.job.options;
      this.#isBusy &&= !this.#exhibit.isFinal;
      this.#status = this.stage.media ? '' : 'This browser cannot show the result, but you can download it';
      this.#notes = this.warningsOf(result.job).map(warning => ({ ...warning, kind: 'warning' }));
    });
  }

  /** @param {Result} result @param {Run} run */
  async #succeed(result, run) {
    const isWanted = run.signature === this.draft.signature || (this.#concerns(run) && !this.isCurrent);
    if (isWanted) return this.#show(result, { signature: run.signature, isFinal: true });
    if (!run.job) return;
    const notice = toast('The earlier job is done', button('Open it', () => {
      notice.remove();
      location.hash = jobs.addressOfJob(result.job);
    }));
  }

  /** @param {unknown} error @param {Run} run */
  #failRun(error, run) {
    if (api.isMissing(error) && run.id) return this.refresh();
    if (run.signature === this.draft.signature) return this.fail(error);
    if (!api.isAbort(error)) toastError(error);
    this.update();
  }

  /** @param {string} jobId @param {object} opening */
  async #restore(jobId, opening) {
    const { draft } = this;
    this.update();
    try {
      const job = await jobs.find(jobId);
      if (job.method !== draft.method.name) throw new Error(`That job is not one of ${draft.method.name}.`);
      if (draft.jobs.some(({ id, signature }) => id === jobId && signature === draft.signature)) return;
      const { apply, hasInputs } = await restore(job);
      if (opening !== this.#opening) return;
      draft.change(() => {
        apply(draft);
        draft.rememberJob({ ...this.#origin, id: jobId, hasSucceeded: job.status === 'succeeded' });
      });
      if (!hasInputs && draft.shape.needs.length) toast('This job did not keep its files, so only its settings are back.');
    } catch (error) {
      if (opening === this.#opening) toast(api.isMissing(error) ? 'That job has been deleted, or has expired.' : api.noteOf(error).message);
    }
  }
}
