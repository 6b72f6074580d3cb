import { discard, preview } from './jobs.js';

// While someone keeps typing, a request is let finish once the picture is this old. Otherwise none would ever be seen.
const oldestMilliseconds = 600;

// A picture that takes longer than this is first drawn as a draft, and then properly after a pause.
const instantMilliseconds = 200, refineMilliseconds = 350;

// A dragged slider must stay within the service's ten requests a second.
const spacingMilliseconds = 100, settleMilliseconds = 200;

/** Keeps a picture up with its settings, with at most one request under way. */
export class Previewer {
  #method;
  #listener;
  #controller = new AbortController();
  #timer = 0;
  #isSlow = true;
  #isAsking = false;
  #waitingSince = Infinity;
  #askedAt = -Infinity;
  /** @type {(() => void) | null} */
  #next = null;

  /**
   * @param {string} method
   * @param {{ show(result: Result, state: { signature: string, isFinal: boolean }): Promise<void>, fail(error: unknown): void }} listener
   */
  constructor(method, listener) {
    this.#method = method;
    this.#listener = listener;
  }

  /**
   * @param {Field[]} fields
   * @param {string} signature Comes back with the result.
   * @param {boolean} isEager Whether to ask at once, rather than when the settings have come to rest.
   */
  request(fields, signature, isEager) {
    const isDraftAnyway = fields.some(([name, value]) => name === 'quality' && value === 'draft');
    const start = () => this.#run(fields, signature, isEager && this.#isSlow && !isDraftAnyway);
    this.#waitingSince = Math.min(this.#waitingSince, performance.now());
    if (isEager && this.#isAsking && performance.now() - this.#waitingSince > oldestMilliseconds) {
      this.#next = start;
      return;
    }
    this.#abort();
    const delay = isEager ? this.#askedAt + spacingMilliseconds - performance.now() : settleMilliseconds;
    if (delay > 0) this.#timer = setTimeout(start, delay);
    else start();
  }

  stop() {
    this.#abort();
    this.#waitingSince = Infinity;
  }

  #abort() {
    this.#controller.abort();
    this.#controller = new AbortController();
    clearTimeout(this.#timer);
    this.#next = null;
    this.#isAsking = false;
  }

  /** @param {Field[]} fields @param {string} signature @param {boolean} isDraft */
  async #run(fields, signature, isDraft) {
    const [{ signal }, started] = [this.#controller, this.#askedAt = performance.now()];
    this.#isAsking = true;
    /** @type {Field[]} */
    const sent = isDraft ? [...fields.filter(([name]) => name !== 'quality'), ['quality', 'draft']] : fields;
    try {
      const result = await preview(this.#method, sent, signal);
      if (signal.aborted) return discard(result);
      if (!isDraft) this.#isSlow = performance.now() - started > instantMilliseconds;
      await this.#listener.show(result, { signature, isFinal: !isDraft });
      if (isDraft && !signal.aborted) this.#timer = setTimeout(() => this.#run(fields, signature, false), refineMilliseconds);
    } catch (error) {
      if (!signal.aborted && !this.#next) this.#listener.fail(error);
    }
    if (signal.aborted) return;
    const next = this.#next;
    this.#isAsking = false;
    this.#waitingSince = Infinity;
    if (next) {
      this.#abort();
      next();
    }
  }
}
