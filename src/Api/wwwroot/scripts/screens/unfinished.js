import { button, make, timeOf, title } from '../dom.js';
import * as shelf from '../draft/shelf.js';
import { deleteWithUndo, toastError } from '../toasts.js';

/** @typedef {import('../draft/shelf.js').Saved} Saved */

/** Lists the drafts that this browser holds, among them those of tabs that have been closed. */
export class UnfinishedWork {
  #screens;
  #list = make('ol');
  /** Records whose deletion may yet be undone. @type {Set<string>} */
  #deleted = new Set();

  element = make('section', { className: 'unfinished', hidden: true }, make('h2', {}, 'Work in this browser'),
    make('small', {}, 'Each screen’s files, settings and undo steps, as a tab last had them.'), this.#list);

  /** @param {Map<string, import('./screen.js').Screen>} screens */
  constructor(screens) {
    this.#screens = screens;
  }

  async load() {
    const all = await shelf.list();
    const shown = all.filter(({ id, screen, isContinued }) => !isContinued && this.#screens.has(screen) && !this.#deleted.has(id));
    this.#list.replaceChildren(...shown.map(saved => make('li', {},
      make('div', {}, make('b', { dir: 'auto' }, saved.title || title(saved.screen)),
        make('small', {}, `${title(saved.screen)} · `, timeOf(new Date(saved.savedAt)))),
      button('Go on', () => this.#open(saved).catch(toastError)),
      button('Delete this work', () => this.#remove(saved), { icon: 'trash', kind: 'quiet bare' }))));
    this.element.hidden = !shown.length;
  }

  /** @param {Saved} saved */
  async #open(saved) {
    await this.#screens.get(saved.screen)?.takeUp(saved);
    location.hash = saved.screen;
  }

  /** The screen that holds it starts over at once. @param {Saved} saved */
  async #remove(saved) {
    const screen = this.#screens.get(saved.screen);
    this.#deleted.add(saved.id);
    this.load();

    // The records that it continued hold its files too.
    const isOfIt = (/** @type {Saved} */ other) => other.id === saved.id || (other.screen === saved.screen && other.isContinued);
    await screen?.load();
    const isHeld = screen?.slot.holds(saved);
    deleteWithUndo(`Deleted “${(saved.title || title(saved.screen)).slice(0, 40)}”`, () => shelf.discard(isOfIt), () => {
      this.#deleted.delete(saved.id);
      if (isHeld) screen?.takeUp(saved);
      this.load();
    });
    if (isHeld) await screen?.takeUp(null);
  }
}
