import { advancedPanel, controlFor } from '../controls/advanced.js';
import { frameOf, group, reveal, showNotes, when } from '../controls/field.js';
import { Gallery } from '../controls/gallery.js';
import { capital, make, onDrop, title } from '../dom.js';
import { Draft } from '../draft/draft.js';
import { recipeOf, restore } from '../draft/recipes.js';
import { isClip, load, save, thumbnail, view } from '../media.js';
import { isAbort, noteOf } from '../service/api.js';
import * as jobs from '../service/jobs.js';
import { Previewer } from '../service/previewer.js';
import { isSample, sampleOf } from '../service/samples.js';
import * as uploads from '../service/uploads.js';
import { Bar } from '../stage/bar.js';
import { Stage } from '../stage/stage.js';
import { copy, toast, toastError } from '../toasts.js';

/** @typedef {import('../controls/field.js').ShownNote} ShownNote */
/** @typedef {{ version: number, target?: File, done: Promise<Result | null>, job: Job | null }} Keeping A job for the history. */

/** A method's page: its settings beside its result. As it stands it serves any method, and some have a screen that adds to it. */
export class Screen {
  stage = new Stage();
  /** Under the picture, for a screen's own tools. */
  dock = make('div', 'dock', this.stage.transport.element);
  panel = make('form', { className: 'panel', ariaLabel: 'Settings', onsubmit: event => event.preventDefault() });
  /** @type {Result | null} */
  result = null;
  /** Whether the picture shows the settings as they are, if only as a draft. */
  isCurrent = false;
  isOpen = false;

  #previewer;
  #bar;
  /** @type {Control[]} */
  #controls = [];
  /** Counts changes of the settings, so that what was asked for earlier ones can be told apart. */
  #version = 0;
  #shows = 0;
  /** @type {Keeping | null} */
  #keeping = null;
  /** @type {ShownNote[]} */
  #notes = [];
  #isBusy = false;
  #status = '';
  /** @type {{ file?: File, media: ReturnType<typeof view> } | null} */
  #target = null;
  #address = '';
  #isFilled = false;
  #isRestoring = false;

  /** @param {Method} method */
  constructor(method) {
    const draft = this.draft = new Draft(method);
    this.#previewer = new Previewer(method.name, {
      show: (result, state) => this.#show(result, state.isCurrent ? this.#version : -1, state.isFinal),
      fail: error => this.fail(error),
    });
    this.#bar = new Bar({
      compare: () => this.update(() => this.stage.isComparing = !this.stage.isComparing),
      shuffle: () => draft.setValues('seed', String(1 + Math.floor(Math.random() * 9999))),
      keep: () => this.keep().then(kept => kept && toast('Kept in the history')),
      link: () => this.result && copy(new URL(jobs.addressOfJob(this.result.job), location.href).href, 'Link'),
      cancel: () => this.#keeping?.job && jobs.cancel(this.#keeping.job).catch(toastError),
      run: () => this.keep(),
      download: () => this.keep().then(kept => kept && this.download(kept)).catch(toastError),
    }, note => reveal(this.panel, note));
    this.element = make('div', `screen ${method.name}`, this.panel,
      make('section', { className: 'stage', ariaLabel: 'Result' }, this.stage.view, this.dock, this.#bar.element));
    onDrop(this.stage.view, files => this.drop(files));
    draft.addEventListener('change', () => this.#changed());
    uploads.events.addEventListener('progress', event =>
      this.isOpen && event instanceof MessageEvent && this.update(() => this.#status = event.data));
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

  /** Whether the page's address follows it. */
  get hasAddress() {
    return true;
  }

  /** Whether a kept job of the settings is under way. A clip takes a while, so its job outlasts a change of them. */
  get isRunning() {
    const keeping = this.#keeping;
    return Boolean(keeping && (keeping.version === this.#version || (!this.isLive && keeping.target === this.draft.shape.file('target'))));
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
    const gallery = new Gallery(draft, wordings.styleId);
    const inputs = draft.exampleInputs.filter(input => input.required || input.name in wordings);
    const files = group(make('div', 'pair'), ...inputs.map(({ name }) => this.control(name, wordings[name])));
    return [gallery.control, when(() => !draft.shape.value('preset'), group(make('div', 'stack inset'), files, ...more, gallery.saver))];
  }

  /** Files that were dropped on the picture. @param {File[]} files */
  drop(files) {
    if (this.draft.input('target')) this.draft.setFiles('target', files.slice(0, 1));
  }

  /** @param {string} [jobId] A job to show and to take the settings of. */
  async open(jobId) {
    if (!this.#controls.length) this.#build();
    this.isOpen = true;
    if (jobs.deleted.has(this.result?.job.id ?? '')) this.isCurrent = false;
    const isShown = this.isCurrent && this.result?.job.id === jobId;
    if (!jobId || !(isShown || await this.#restore(jobId))) {
      const fields = this.#isFilled ? [] : await this.firstFields();
      if (!this.#isFilled) this.draft.assign(fields);
      else if ((!this.isCurrent || this.#isBusy) && !this.isRunning) this.refresh();
    }
    this.update(() => this.#address = '');
  }

  close() {
    this.isOpen = false;
    this.#previewer.stop();
    this.stage.transport.pause();
  }

  /** Brings the picture up to the settings, or says what stands in the way. */
  refresh() {
    const { shape } = this.draft;
    const target = shape.file('target');
    // A screen opens on a result, even of a clip.
    const isUntouchedSample = !this.result && this.draft.ownFields.every(([, value]) => !(value instanceof File) || isSample(value));
    this.#isBusy = !shape.needs.length && (this.isLive || isUntouchedSample) && this.isOpen;
    if (this.#isBusy) this.#previewer.request(this.previewFields, this.isEager);
    else this.#previewer.stop();
    if (this.compares && target !== this.#target?.file && (!this.#isBusy || !this.isLive)) this.#showTarget(target);
    this.update();
  }

  /** Leaves the stage to something else, such as the camera. */
  hold() {
    this.#previewer.stop();
    this.#shows++;
    this.#isBusy = this.isCurrent = false;
    this.#notes = [];
  }

  /** Makes a job of the settings for the history, unless there is one. Resolves to null if it does not succeed. */
  keep() {
    const [need] = this.draft.shape.needs;
    if (this.result?.isKept && this.isCurrent) return Promise.resolve(this.result);
    if (need) {
      reveal(this.panel, need);
      return Promise.resolve(null);
    }
    if (this.#keeping && this.isRunning) return this.#keeping.done;
    return this.#follow(jobs.submit(this.draft.method.name, this.keptFields, recipeOf(this.draft)));
  }

  /** @param {Result} kept */
  async download({ job, outputs: [output] }) {
    if (output) save(output.url, output.name.replace('result', fileNameOf(job)));
  }

  /** @param {unknown} error @param {Note['field']} field */
  fail(error, field = noteOf(error).field) {
    this.update(() => {
      this.#isBusy = false;
      this.#status = isAbort(error) ? 'Canceled' : '';
      this.#notes = isAbort(error) ? [] : [{ ...noteOf(error), field, kind: 'error' }];
    });
  }

  /** Shows the state of things, after a change to it. @param {() => void} [change] */
  update(change) {
    change?.();
    const { needs } = this.draft.shape;
    const kept = this.isCurrent && this.result?.isKept ? this.result : null;
    const running = this.isRunning ? this.#keeping?.job ?? null : null;
    /** @type {ShownNote[]} */
    const lacks = needs.filter(need => !this.#notes.some(note => note.kind === 'error' && note.field === need.field))
      .map(need => ({ ...need, kind: need.isFault ? 'error' : 'need' }));
    const notes = [...lacks, ...this.#notes];
    for (const control of this.#controls) control.sync();
    showNotes(this.panel, notes);
    this.stage.prompt(this.promptFor(notes.find(note => note.kind === 'error') ?? (kept ?? running ? undefined : lacks[0])));
    this.element.ariaBusy = String(this.#isBusy || this.isRunning);
    this.#bar.show({
      pace: this.isLive ? 'live' : 'on demand',
      status: notes.find(note => note.kind === 'warning' && !frameOf(this.panel, note))?.message ?? (this.#status || this.caption()),
      notes,
      isBusy: this.#isBusy || this.isRunning,
      running,
      canRun: !needs.length && !this.isRunning,
      kept,
      isComparing: this.stage.canCompare ? this.stage.isComparing : null,
    });

    const job = kept?.job ?? running;
    const address = job ? jobs.addressOfJob(job) : `#${this.draft.method.name}`;
    if (this.isOpen && this.hasAddress && address !== this.#address) history.replaceState(null, '', this.#address = address);
  }

  /** The words over the picture. @param {ShownNote} [note] What stands in the way. */
  promptFor(note) {
    if (!note?.field) return capital(note?.message ?? '');
    return `${frameOf(this.panel, note)?.querySelector('legend')?.textContent ?? title(note.field)}: ${capital(note.message)}`;
  }

  /** @param {Job} job */
  warningsOf(job) {
    return job.warnings;
  }

  /** The words under the picture unless something else is to be said. */
  caption() {
    if (this.#isBusy && !this.result) return 'Painting…';
    if (!this.isLive && !this.isCurrent && !this.#isBusy) return this.result ? 'Run again to bring this up to date' : 'Not painted yet';
    const { style } = this.stage.frame;
    return this.result ? `${style.getPropertyValue('--width')} × ${style.getPropertyValue('--height')}` : '';
  }

  /** Puts a picture on the stage. @param {HTMLImageElement | HTMLVideoElement} media @param {Awaited<ReturnType<typeof view>>} before */
  present(media, before) {
    // A stretch of a clip would be out of step with the whole.
    this.stage.show(media, this.result ? 'The result' : 'The target', this.result?.job.options.start ? null : before);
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
    this.#version++;
    this.#isFilled = true;
    this.isCurrent = false;
    this.#status = '';
    this.#notes = this.#notes.filter(note => note.kind === 'warning');
    if (!this.#isRestoring) this.refresh();
  }

  /** @param {File} [file] */
  #viewOf(file) {
    if (!this.#target || file !== this.#target.file) this.#target = { file, media: file ? view(file, 2048) : Promise.resolve(null) };
    return this.#target.media;
  }

  /** The result of another target would mislead. @param {File} [file] */
  async #showTarget(file) {
    const show = ++this.#shows;
    jobs.discard(this.result);
    this.result = null;
    this.#notes = [];
    this.stage.clear();
    const media = await this.#viewOf(file);
    if (media && show === this.#shows) this.update(() => this.present(media, null));
  }

  /** @param {Result} result @param {number} version Of the settings that made it. @param {boolean} isFinal */
  async #show(result, version, isFinal) {
    const show = ++this.#shows;
    const [output] = result.outputs;
    const [media, before] = await Promise.all([
      (output && await load(output.url, output.contentType)) ?? (result.isKept ? thumbnail(`v1/jobs/${result.job.id}`, 2048) : null),
      this.compares ? this.#viewOf(this.draft.shape.file('target')) : null,
    ]);
    if (show !== this.#shows) return jobs.discard(result);
    jobs.discard(this.result);
    this.update(() => {
      this.result = result;
      this.draft.settled = result.job.options;
      this.isCurrent = version === this.#version;
      this.#isBusy &&= !(isFinal && this.isCurrent);
      this.#status = media ? '' : 'This browser cannot show the result, but you can download it';
      this.#notes = this.warningsOf(result.job).map(warning => ({ ...warning, kind: 'warning' }));
      if (media) this.present(media, before?.tagName === media.tagName ? before : null);
      else this.stage.clear();
      if (!this.isOpen) this.stage.transport.pause();
    });
  }

  /** @param {Promise<Job>} submitted */
  #follow(submitted) {
    const [version, target] = [this.#version, this.draft.shape.file('target')];
    const run = async () => {
      try {
        const result = await jobs.follow(await submitted, job => this.update(() => keeping.job = job));
        if (this.#keeping === keeping && this.isRunning) await this.#show(result, version, true);
        return result;
      } catch (error) {
        if (version === this.#version) this.fail(error);
        else toastError(error);
        return null;
      } finally {
        if (this.#keeping === keeping) this.update(() => this.#keeping = null);
      }
    };
    /** @type {Keeping} */
    const keeping = this.#keeping = { version, target, done: run(), job: null };
    this.#previewer.stop();
    this.update(() => {
      this.#isBusy = false;
      this.#notes = this.#notes.filter(note => note.kind === 'warning');
    });
    return keeping.done;
  }

  /** @param {string} jobId */
  async #restore(jobId) {
    try {
      const job = await jobs.find(jobId);
      if (job.method !== this.draft.method.name) throw new Error(`That job is not one of ${this.draft.method.name}.`);
      const { apply, lost } = await restore(job);
      this.#isRestoring = true;
      apply(this.draft);
      this.#isRestoring = false;
      if (lost.length) toast(`The job’s ${lost.map(field => title(field).toLowerCase()).join(' and ')} is no longer stored.`);
      this.#showTarget(this.compares ? this.draft.shape.file('target') : undefined);
      this.#follow(Promise.resolve(job));
      return true;
    } catch (error) {
      toastError(error);
      return false;
    }
  }
}

/** @param {Job} job */
export const fileNameOf = job => `${String(job.metadata?.studio?.title ?? '').replace(/[^\p{L}\p{N}]+/gu, '-') || 'result'}-${job.method}`;
