/** What applies of a draft. A setting that does not apply is kept, but is not sent and cannot be changed. */
export class Shape {
  #draft;
  /** @type {Map<string, string>} */
  #idle = new Map();
  /** @type {Map<string, string[]>} */
  #barred = new Map();

  /** What must be given or mended before there can be a job. @type {(Note & { isFault: boolean })[]} */
  needs = [];

  /** @param {import('./draft.js').Draft} draft */
  constructor(draft) {
    this.#draft = draft;
  }

  /** @param {unknown} condition @param {string} reason @param {string[]} names */
  idle(condition, reason, ...names) {
    if (condition) names.forEach(name => this.#idle.set(name, this.#idle.get(name) ?? reason));
  }

  /** @param {unknown} condition @param {string} name @param {string[]} choices */
  bar(condition, name, ...choices) {
    if (condition) this.#barred.set(name, [...this.#barred.get(name) ?? [], ...choices]);
  }

  /** Something is not there yet. @param {unknown} condition @param {string} field @param {string} message */
  need(condition, field, message) {
    if (condition) this.needs.push({ field, message, isFault: false });
  }

  /** Something is wrong. @param {unknown} condition @param {string} field @param {string} message */
  fault(condition, field, message) {
    if (condition) this.needs.push({ field, message, isFault: true });
  }

  /** @param {string} name */
  whyIdle(name) {
    return this.#idle.get(name);
  }

  /** @param {string} name @param {string} choice */
  isBarred(name, choice) {
    return this.#barred.get(name)?.includes(choice) ?? false;
  }

  /** @param {string} name */
  files(name) {
    return this.#idle.has(name) ? [] : this.#draft.files(name);
  }

  /** @param {string} name */
  file(name) {
    return this.files(name)[0];
  }

  /** @param {string} name */
  values(name) {
    return this.#idle.has(name) ? [] : this.#draft.values(name).filter(value => !this.isBarred(name, value));
  }

  /** The value that the job will have, or blank where the method chooses. @param {string} name */
  value(name) {
    return this.values(name)[0] ?? String(this.#draft.option(name)?.default ?? '');
  }
}
