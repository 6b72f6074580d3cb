import { idOf } from './identity.js';
import { ofTheExample, owns } from './owners.js';
import { shapeOf } from './rules.js';
import { blank, encode } from './state.js';
import { Steps } from './steps.js';

/** @typedef {import('./state.js').State} State */

const mostJobs = 30;

/**
 * A screen's document: one method's files and settings, the screen's own parts, their undo steps, and the jobs that were made of them.
 * Whatever they are, `fields` has a shape that the API takes, or `shape.needs` says what is lacking. It sends `change` and `jobs`.
 */
export class Draft extends EventTarget {
  #steps = new Steps();
  #state = blank;
  #before = blank;
  /** @type {KnownJob[]} */
  #jobs = [];
  /** @type {import('./shape.js').Shape | null} */
  #shape = null;
  #isChanging = false;
  /** @type {WeakMap<File, number>} */
  #frameCounts = new WeakMap();

  /** What brought the last change. @type {'edit' | 'amend' | 'undo' | 'load'} */
  cause = 'load';
  /** What the method last chose for the options left open. @type {Job['options']} */
  settled = {};
  /** What the service has against the settings as they are. @type {Note | null} */
  refusal = null;

  /** @param {Method} method */
  constructor(method) {
    super();
    this.method = method;
  }

  get shape() {
    return this.#shape ??= shapeOf(this);
  }

  get style() {
    return this.#state.style;
  }

  get jobs() {
    return this.#jobs;
  }

  get work() {
    return { steps: this.#steps, jobs: this.#jobs };
  }

  get canUndo() {
    return this.#steps.canMove(-1);
  }

  get canRedo() {
    return this.#steps.canMove(1);
  }

  get exampleInputs() {
    return this.method.inputs.filter(input => input.partOfStyle);
  }

  /** How many frames the target has, if that is known. */
  get frames() {
    const [target] = this.files('target');
    return target && this.#frameCounts.get(target);
  }

  /** Everything that applies, with the example as files. @returns {Field[]} */
  get ownFields() {
    return [
      ...this.method.inputs.flatMap(({ name }) => this.shape.files(name).map(file => /** @type {Field} */ ([name, file]))),
      // An input's value is a word that stands for a file, such as the mask `person`.
      ...[...this.method.inputs, ...this.method.options]
        .flatMap(({ name }) => this.shape.values(name).map(value => /** @type {Field} */ ([name, value]))),
    ];
  }

  /** A stored style brings its options along, so it is named only while none of them has been taken back. @returns {Field[]} */
  get fields() {
    const { style, ownFields } = this;
    const isWhole = style && Object.keys(style.options).every(option => ownFields.some(([name]) => name === option))
      && style.files.every(({ field }) => this.shape.files(field).length);
    return isWhole ? [['styleId', style.id], ...ownFields.filter(([name]) => !this.input(name)?.partOfStyle)] : ownFields;
  }

  /** It is the same for two states exactly when they ask for the same result. */
  get signature() {
    return JSON.stringify([this.ownFields.map(([name, value]) => [name, value instanceof File ? idOf(value) : value]), this.extras]);
  }

  /** @returns {Recipe['extras']} */
  get extras() {
    return this.part('extras') ?? {};
  }

  /** @param {string} name */
  input(name) {
    return this.method.inputs.find(input => input.name === name);
  }

  /** @param {string} name */
  option(name) {
    return this.method.options.find(option => option.name === name);
  }

  /** @param {string} name */
  files(name) {
    return this.#state.files[name] ?? [];
  }

  /** A field's files before the last change. @param {string} name */
  before(name) {
    return this.#before.files[name] ?? [];
  }

  /** @param {string} name */
  values(name) {
    return this.#state.values[name] ?? [];
  }

  /** @template T @param {string} name @returns {T | undefined} */
  part(name) {
    return /** @type {T | undefined} */ (this.#state.parts[name]);
  }

  /** What belongs to the field's first file goes when that does. @param {string} name @param {File[]} files */
  setFiles(name, files) {
    this.change(() => {
      if (files[0] !== this.files(name)[0]) this.#dropOwned(name);
      this.retouch(name, files);
    });
  }

  /** For the same pictures, painted on: what belongs to them stays. @param {string} name @param {File[]} files */
  retouch(name, files) {
    this.change(() => {
      if (this.input(name)?.partOfStyle) {
        this.setStyle(null);
        this.#put('values', 'preset', undefined);
      }
      this.#put('files', name, files.length ? files : undefined);
    });
  }

  /** A default is the same as nothing. @param {string} name @param {string[]} values */
  setValues(name, ...values) {
    const usual = String(this.option(name)?.default ?? '');
    const given = values.filter(value => value !== '' && value !== usual);
    this.change(() => {
      this.#put('values', name, given.length ? given : undefined);
      this.#put('displaced', name, undefined);
    });
  }

  /** @param {string} name With `FIELD.` before it, it belongs to that field's file. @param {unknown} value JSON, with files in it. */
  setPart(name, value) {
    this.change(() => this.#put('parts', name, value));
  }

  /** Says which stored style the example's files are. @param {StoredStyle | null} style */
  setStyle(style) {
    this.change(() => this.#state = { ...this.#state, style });
  }

  /** It is no change of the settings. @param {File} clip @param {number} frames */
  learnFrames(clip, frames) {
    this.#frameCounts.set(clip, frames);
    this.reconsider();
  }

  /** For when more has become known of its files. */
  reconsider() {
    this.#shape = null;
  }

  /** Sets the fields named, and leaves the others. @param {Field[]} fields */
  assign(fields) {
    this.change(() => {
      for (const name of new Set(fields.map(([name]) => name))) {
        const values = fields.filter(field => field[0] === name).map(([, value]) => value);
        if (this.option(name) ?? this.input(name)) this.setValues(name, ...values.filter(value => typeof value === 'string'));
        if (this.input(name)) this.#put('files', name, values.filter(value => value instanceof File));
      }
    });
  }

  /** A style's options last as long as it is in use. @param {Field[]} fields Its files and options. @param {StoredStyle | null} style */
  setExample(fields, style = null) {
    const [preset] = this.values('preset');
    const staysPreset = fields.find(([name]) => name === 'preset')?.[1] === preset;
    this.change(() => {
      for (const [name, own] of Object.entries(this.#state.displaced)) if (own) this.setValues(name, ...own);
      for (const name of ofTheExample) this.setValues(name);
      for (const { name } of this.exampleInputs) {
        const next = fields.find(field => field[0] === name)?.[1];
        if (!staysPreset || next !== this.files(name)[0]) this.#dropOwned(name);
        this.#put('files', name, undefined);
      }
      const lent = fields.filter(([name]) => this.option(name) && !ofTheExample.includes(name));
      const displaced = Object.fromEntries(lent.map(([name]) => [name, this.values(name)]));
      this.assign(fields);
      this.#state = { ...this.#state, style, displaced };
    });
  }

  clear() {
    this.change(() => this.#state = blank);
  }

  /**
   * Makes one undo step, and sends one `change`, of everything that `edit` does.
   * @param {() => unknown} edit
   * @param {string} gesture Names a run of changes that is undone as one, such as typing in a field.
   */
  change(edit, gesture = '') {
    this.#apply(edit, 'edit', state => this.#steps.add(state, gesture));
  }

  /** For what follows from the last change, and is undone with it. @param {() => unknown} edit */
  amend(edit) {
    this.#apply(edit, 'amend', state => this.#steps.amend(state));
  }

  undo() {
    this.#move(-1);
  }

  redo() {
    this.#move(1);
  }

  /** Takes up other work. @param {import('./shelf.js').Work} work @param {() => void} [fill] Gives new work its first state. */
  resume({ steps, jobs }, fill) {
    [this.#steps, this.#jobs] = [steps, jobs];
    if (fill) steps.amend(this.#edited(steps.present, fill));
    this.#arrive(steps.present, 'load');
  }

  /** Jobs run whatever is undone, so they are no part of a step. @param {KnownJob} job */
  rememberJob(job) {
    this.#jobs = [...this.#jobs.filter(({ id }) => id !== job.id), job].slice(-mostJobs);
    this.dispatchEvent(new Event('jobs'));
  }

  /** @param {string} id */
  forgetJob(id) {
    this.#jobs = this.#jobs.filter(job => job.id !== id);
    this.dispatchEvent(new Event('jobs'));
  }

  /** @param {() => unknown} edit @param {Draft['cause']} cause @param {(state: State) => void} record */
  #apply(edit, cause, record) {
    if (this.#isChanging) return void edit();
    const after = this.#edited(this.#state, edit);
    if (encode(after).text === encode(this.#state).text) return;
    record(after);
    this.#arrive(after, cause);
  }

  /** What an edit makes of a state. The draft stays as it is, even if the edit throws. @param {State} state @param {() => unknown} edit */
  #edited(state, edit) {
    const present = this.#state;
    [this.#state, this.#shape, this.#isChanging] = [state, null, true];
    try {
      edit();
      return this.#state;
    } finally {
      [this.#state, this.#shape, this.#isChanging] = [present, null, false];
    }
  }

  /** @param {-1 | 1} way */
  #move(way) {
    if (!this.#steps.canMove(way)) return;
    this.#steps.move(way);
    this.#arrive(this.#steps.present, 'undo');
  }

  /** @param {State} state @param {Draft['cause']} cause */
  #arrive(state, cause) {
    [this.#before, this.#state, this.#shape] = [this.#state, state, null];
    [this.cause, this.refusal] = [cause, null];
    this.dispatchEvent(new Event('change'));
  }

  /** @param {'files' | 'values' | 'parts' | 'displaced'} kind @param {string} name @param {unknown} value */
  #put(kind, name, value) {
    this.#state = { ...this.#state, [kind]: { ...this.#state[kind], [name]: value } };
    this.#shape = null;
  }

  /** @param {string} owner */
  #dropOwned(owner) {
    for (const kind of /** @type {const} */ (['files', 'values', 'parts'])) {
      for (const name of Object.keys(this.#state[kind])) if (owns(this.method.name, owner, name)) this.#put(kind, name, undefined);
    }
  }
}

/** A job's or a style's options as fields. @param {Record<string, unknown>} options @returns {Field[]} */
export const fieldsOf = options => Object.entries(options)
  .flatMap(([name, values]) => [values ?? []].flat().map(value => /** @type {Field} */ ([name, String(value)])));
