import { button, capital, make, relabel, say } from '../dom.js';
import { describe } from '../service/jobs.js';

/**
 * @typedef {object} BarState
 * @property {'live' | 'on demand'} pace Whether results come by themselves.
 * @property {string} status
 * @property {string | null} size The result's, for when there is nothing else to say.
 * @property {import('../controls/field.js').ShownNote[]} notes
 * @property {boolean} isBusy
 * @property {Job | null} running A kept job that has not ended.
 * @property {boolean} isEarlier Whether that job is one of other settings, beside which these can be run.
 * @property {boolean} canRun
 * @property {Result | null} kept The kept job that the settings made.
 * @property {boolean | null} isComparing Null where there is nothing to compare.
 */

/** The line under the stage: what is going on, and what can be done with the result. */
export class Bar {
  #status = make('span', { className: 'status', role: 'status' });
  #progress = make('progress', { ariaLabel: 'Progress' });
  #extras = make('div', 'extras');
  #buttons;
  #steps;
  /** @type {Note | undefined} */
  #note;
  /** @type {Result | null} */
  #kept = null;

  /**
   * @param {Record<'compare' | 'shuffle' | 'keep' | 'link' | 'cancel' | 'run' | 'download', () => unknown>} actions
   * @param {(note: Note) => void} reveal
   * @param {Control} steps Undo and redo.
   */
  constructor(actions, reveal, steps) {
    this.#steps = steps;
    this.#buttons = {
      compare: button('Compare', actions.compare, { icon: 'compare', kind: 'quiet' }),
      shuffle: button('Another take', actions.shuffle, { icon: 'shuffle', kind: 'quiet' }),
      keep: button('Keep', actions.keep, { icon: 'keep', kind: 'quiet' }),
      link: button('Copy link', actions.link, { icon: 'link', kind: 'quiet' }),
      cancel: button('Cancel', actions.cancel),
      run: button('Run', actions.run, { icon: 'play', kind: 'primary' }),
      download: button('Download', actions.download, { icon: 'download', kind: 'primary' }),
    };
    this.alert = button('', () => this.#note && reveal(this.#note), { kind: 'quiet alert' });
    this.element = make('div', 'bar', this.#progress, this.#extras, steps.element, this.alert, this.#status,
      make('div', 'actions', ...Object.values(this.#buttons)));
  }

  /** @param {BarState} state */
  show({ pace, status, size, notes, isBusy, running, isEarlier, canRun, kept, isComparing }) {
    const { compare, shuffle, keep, link, cancel, run, download } = this.#buttons;
    const isLive = pace === 'live';
    const hadFocus = this.element.contains(document.activeElement);
    this.#steps.sync();
    compare.hidden = isComparing === null;
    compare.ariaPressed = String(isComparing);
    shuffle.hidden = !isLive;
    keep.hidden = kept ? kept.job.pinned : !isLive;
    link.hidden = !kept;
    cancel.hidden = !running || (isLive && !isEarlier);
    run.hidden = isLive || Boolean(kept) || (running !== null && !isEarlier);
    download.hidden = !isLive && !kept;
    for (const action of [shuffle, keep, run, download]) action.ariaDisabled = String(!canRun && !kept);

    // One button often takes another's place.
    if (hadFocus && document.activeElement?.matches('[hidden]')) [link, cancel, run, download].find(action => !action.hidden)?.focus();

    this.#progress.hidden = !isBusy;
    if (running?.progress) this.#progress.value = running.progress;
    else this.#progress.removeAttribute('value');

    const warnings = notes.filter(note => note.kind === 'warning');
    this.#note = warnings[0];
    this.alert.hidden = !warnings.length;
    relabel(this.alert, warnings.length === 1 ? '1 warning' : `${warnings.length} warnings`, 'warning');
    const progress = running && (isEarlier ? `The earlier job: ${describe(running).toLowerCase()}` : describe(running));
    say(this.#status, progress ?? (capital(status) || (size ?? '')));
    this.#status.classList.toggle('minor', !progress && !status);

    if (kept === this.#kept) return;
    this.#kept = kept;
    const others = kept?.outputs.slice(1) ?? [];
    this.#extras.replaceChildren(...others.map(({ name, fileName, url }) =>
      make('a', { className: 'button', href: url, download: fileName }, name)));
  }
}
