import { idOf } from '../draft/identity.js';
import * as api from '../service/api.js';
import * as jobs from '../service/jobs.js';

/** @typedef {Omit<KnownJob, 'id' | 'hasSucceeded'>} Origin The settings that a job was made of. */
/** @typedef {Origin & { id?: string, job: Job | null, done: Promise<Result | null> }} Run */

/** @param {import('../draft/draft.js').Draft} draft @param {File} [target] @returns {Origin} */
export function originOf(draft, target) {
  const isStretch = Boolean(draft.shape.values('start').length || draft.shape.values('end').length);
  return { signature: draft.signature, target: target ? idOf(target) : '', isStretch };
}

/** A draft's jobs for the history that are being followed. The draft remembers them, so that they are found again after a reload. */
export class Runs {
  #draft;
  #listener;
  /** Oldest first. @type {Run[]} */
  all = [];

  /**
   * @param {import('../draft/draft.js').Draft} draft
   * @param {{ update(): void, succeed(result: Result, run: Run): Promise<void>, fail(error: unknown, run: Run): void }} listener
   */
  constructor(draft, listener) {
    this.#draft = draft;
    this.#listener = listener;
  }

  /** @param {Promise<Job>} submitted @param {Origin & { id?: string }} origin */
  follow(submitted, origin) {
    /** @type {Run} */
    const run = { ...origin, job: null, done: Promise.resolve(null) };
    this.all.push(run);
    run.done = this.#watch(submitted, run);
    return run;
  }

  /** @param {KnownJob} known */
  resume(known) {
    if (!this.all.some(run => run.id === known.id)) this.follow(jobs.find(known.id), known);
  }

  /** @param {Promise<Job>} submitted @param {Run} run */
  async #watch(submitted, run) {
    try {
      const job = await submitted;
      run.id = job.id;
      this.#remember(run, job);
      const result = await jobs.follow(job, now => {
        run.job = now;
        this.#listener.update();
      });
      this.#remember(run, result.job);
      await this.#listener.succeed(result, run);
      this.all = this.all.filter(other => other !== run);
      this.#listener.update();
      return result;
    } catch (error) {
      this.all = this.all.filter(other => other !== run);

      // With another key, the job may be found again.
      if (run.id && !(error instanceof api.Refusal && error.status === 401)) this.#draft.forgetJob(run.id);
      this.#listener.fail(error, run);
      return null;
    }
  }

  /** @param {Run} run @param {Job} job */
  #remember({ signature, target, isStretch }, { id, status }) {
    const hasSucceeded = status === 'succeeded';
    const isKnown = this.#draft.jobs.some(job => job.id === id && job.hasSucceeded === hasSucceeded);
    if (!isKnown) this.#draft.rememberJob({ id, signature, target, isStretch, hasSucceeded });
  }
}
