import * as uploads from '../service/uploads.js';
import { toast } from '../toasts.js';
import { titleOf } from './recipes.js';
import { Slot } from './shelf.js';
import { encode } from './state.js';

/** Keeps a draft on the shelf as it changes. Leaving the page is questioned only while something is not there. */
export class Autosave {
  #draft;
  #writes = 0;
  #hasFailed = false;
  /** A draft that nobody has touched is not worth keeping. */
  #isWork = false;

  /** @param {import('./draft.js').Draft} draft @param {string} screen */
  constructor(draft, screen) {
    this.#draft = draft;
    this.slot = new Slot(screen);
    draft.addEventListener('jobs', () => this.#save());
    draft.addEventListener('change', () => {
      if (draft.cause === 'load') this.#isWork = false;
      else if (draft.cause !== 'amend' || this.#isWork) this.#save();
    });
    uploads.spare(() => encode(draft.work.steps.present).files);
    addEventListener('beforeunload', event => {
      if (this.#writes || this.#hasFailed) event.preventDefault();
    });
  }

  async #save() {
    this.#isWork = true;
    this.#writes++;
    try {
      await this.slot.write(this.#draft.work, titleOf(this.#draft));
      this.#hasFailed = false;
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      const cause = isFull ? 'has no room for' : 'cannot store';
      if (!this.#hasFailed) toast(`This browser ${cause} your work, so closing the page would lose it. Keep or download the result.`);
      this.#hasFailed = true;
    }
    this.#writes--;
  }
}
