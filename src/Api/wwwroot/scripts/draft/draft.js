import { shapeOf } from './rules.js';

/** One method's settings. Whatever they are, `fields` has a shape that the API takes, or `shape.needs` says what is lacking. */
export class Draft extends EventTarget {
  /** @type {Map<string, File[]>} */
  #files = new Map();
  /** @type {Map<string, string[]>} */
  #values = new Map();
  /** @type {import('./shape.js').Shape | null} */
  #shape = null;
  #depth = 0;
  /** @type {WeakMap<File, number>} */
  #frameCounts = new WeakMap();

  /** The stored style that the example's files came from, while they are unchanged. @type {StoredStyle | null} */
  style = null;
  /** @type {Recipe['extras']} */
  extras = {};
  /** What the method last chose for the options left open. @type {Job['options']} */
  settled = {};

  /** @param {Method} method */
  constructor(method) {
    super();
    this.method = method;
  }

  get shape() {
    return this.#shape ??= shapeOf(this);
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
      ...this.method.options.flatMap(({ name }) => this.shape.values(name).map(value => /** @type {Field} */ ([name, value]))),
    ];
  }

  /** A stored style brings its options along, so it is named only while none of them has been taken back. @returns {Field[]} */
  get fields() {
    const { style, ownFields } = this;
    const isWhole = style && Object.keys(style.options).every(option => ownFields.some(([name]) => name === option))
      && style.files.every(({ field }) => this.shape.files(field).length);
    return isWhole ? [['styleId', style.id], ...ownFields.filter(([name]) => !this.input(name)?.partOfStyle)] : ownFields;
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
    return this.#files.get(name) ?? [];
  }

  /** @param {string} name */
  values(name) {
    return this.#values.get(name) ?? [];
  }

  /** @param {string} name @param {File[]} files */
  setFiles(name, files) {
    this.change(() => {
      // Landmarks, segments and masks belong to the picture that they were made for.
      if (files[0] !== this.files(name)[0]) ['Landmarks', 'Segments', 'Mask'].forEach(part => this.#files.delete(name + part));
      if (this.input(name)?.partOfStyle) {
        this.style = null;
        this.#values.delete('preset');
      }
      this.#files.set(name, files);
    });
  }

  /** A default is the same as nothing. @param {string} name @param {string[]} values */
  setValues(name, ...values) {
    const usual = String(this.option(name)?.default ?? '');
    this.change(() => {
      this.#values.set(name, values.filter(value => value !== '' && value !== usual));
      if (name === 'text' && values[0]) this.#files.delete('target');
      if (name === 'fontFamily') this.#files.delete('font');
    });
  }

  /** It is no change of the settings. @param {File} clip @param {number} frames */
  learnFrames(clip, frames) {
    this.#frameCounts.set(clip, frames);
    this.#shape = null;
  }

  /** Sets the fields named, and leaves the others. @param {Field[]} fields */
  assign(fields) {
    /** @param {string} name */
    const named = name => fields.filter(field => field[0] === name).map(field => field[1]);
    this.change(() => {
      for (const { name } of this.method.options) if (named(name).length) this.setValues(name, ...named(name).map(String));
      for (const { name } of this.method.inputs) {
        if (named(name).length) this.#files.set(name, named(name).filter(value => value instanceof File));
      }
    });
  }

  /** @param {Field[]} fields The example's files and options. @param {StoredStyle | null} style */
  setExample(fields, style = null) {
    this.change(() => {
      for (const name of ['preset', 'frame', 'weight', ...Object.keys(this.style?.options ?? {})]) this.#values.delete(name);
      for (const { name } of this.exampleInputs) this.#files.delete(name);
      this.assign(fields);
      this.style = style;
    });
  }

  clear() {
    this.change(() => {
      this.#files.clear();
      this.#values.clear();
      this.style = null;
      this.extras = {};
    });
  }

  /** Sends one `change` for everything that `edit` does. @param {() => void} edit */
  change(edit) {
    this.#depth++;
    try {
      edit();
    } finally {
      this.#shape = null;
      if (!--this.#depth) this.dispatchEvent(new Event('change'));
    }
  }
}

/** A job's or a style's options as fields. @param {Record<string, unknown>} options @returns {Field[]} */
export const fieldsOf = options => Object.entries(options)
  .flatMap(([name, values]) => [values ?? []].flat().map(value => /** @type {Field} */ ([name, String(value)])));
