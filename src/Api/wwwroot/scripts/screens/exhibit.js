import { isAlbum, isMoving, isZip } from '../media.js';
import * as jobs from '../service/jobs.js';
import { showableFile, showableResult } from '../stage/showable.js';

/** What a screen has on its stage: a result and the settings that made it, or until there is one, the file that it will be made from. */
export class Exhibit {
  #screen;
  /** Counts what has been asked for, so that a slow picture cannot replace a later one. */
  #turns = 0;
  #made = { signature: '', isFinal: false };
  /** @type {{ file?: File, media: Promise<Shown | null> } | null} */
  #subject = null;
  /** @type {Result | null} */
  result = null;

  /** @param {import('./screen.js').Screen} screen */
  constructor(screen) {
    this.#screen = screen;
  }

  /** Whether it shows the settings as they are, if only as a draft. */
  get isCurrent() {
    return this.#made.signature === this.#screen.draft.signature && !jobs.deleted.has(this.result?.job.id ?? '');
  }

  /** Whether no better picture of the settings is to come. */
  get isFinal() {
    return this.isCurrent && this.#made.isFinal && !this.isOfOtherSubject;
  }

  get isOfOtherSubject() {
    return this.#screen.compares && this.#screen.subject !== this.#subject?.file;
  }

  forget() {
    this.#turns++;
    jobs.discard(this.result);
    this.result = this.#subject = null;
    this.#made = { signature: '', isFinal: false };
  }

  async showSubject() {
    const screen = this.#screen;
    this.forget();
    screen.stage.clear();
    const turn = this.#turns;
    const media = await this.#viewSubject();
    if (media && turn === this.#turns) screen.update(() => screen.present(media, null));
  }

  /** Resolves to whether it is now on show. @param {Result} result @param {{ signature: string, isFinal: boolean }} made */
  async show(result, made) {
    const [screen, turn] = [this.#screen, ++this.#turns];
    const [media, before] = await Promise.all([showableResult(result), screen.compares ? this.#viewSubject() : null]);
    const isUndone = this.isCurrent && made.signature !== screen.draft.signature;
    if (turn !== this.#turns || isUndone) {
      jobs.discard(result);
      return false;
    }
    jobs.discard(this.result);
    [this.result, this.#made] = [result, made];
    if (media) screen.present(media, isMoving(before) === isMoving(media) && !isAlbum(media) ? before : null);
    else screen.stage.clear();
    if (!screen.isOpen) screen.stage.transport.pause();
    return true;
  }

  #viewSubject() {
    const { subject: file, draft } = this.#screen;
    if (this.#subject && file === this.#subject.file) return this.#subject.media;
    const isBatch = isZip(file) && (!draft.option('fps') || draft.shape.value('batch') === 'true');
    this.#subject = { file, media: file ? showableFile(file, isBatch) : Promise.resolve(null) };
    return this.#subject.media;
  }
}
