// Drafts in IndexedDB. Each load of the page writes to a record of its own, so that two tabs never overwrite each other.

import { identify, idOf, randomId } from './identity.js';
import { decode, encode } from './state.js';
import { Steps } from './steps.js';

/**
 * @typedef {object} Saved
 * @property {string} id
 * @property {string} screen
 * @property {string} title
 * @property {number} savedAt
 * @property {boolean} isContinued Whether a later record began from this one as it stands.
 * @property {string[]} states
 * @property {number} at
 * @property {string[]} files Ids.
 * @property {KnownJob[]} jobs
 */

/** @typedef {{ steps: Steps, jobs: KnownJob[] }} Work */

// A tab that is still open on a continued record finds it again for this long, and otherwise the one that continues it.
const continuedMilliseconds = 24 * 3600 * 1000;

/** The ids of the files that need not be written again. @type {Set<string>} */
const stored = new Set();

/** Tells other tabs which files have been deleted. */
const deletions = new BroadcastChannel('likewise-deleted-files');
deletions.onmessage = (/** @type {MessageEvent<string[]>} */ { data }) => data.forEach(id => stored.delete(id));

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const answerOf = request => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/** @param {IDBTransaction} transaction */
const endOf = transaction => new Promise((resolve, reject) => {
  transaction.oncomplete = resolve;
  transaction.onabort = () => reject(transaction.error);
});

/** It is at hand without waiting, since a page that closes cannot wait. @type {IDBDatabase | null} */
let database = null;

const opened = (async () => {
  const request = indexedDB.open('likewise', 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore('drafts', { keyPath: 'id' });
    request.result.createObjectStore('files');
  };
  database = await answerOf(request);
  await discard(saved => saved.isContinued && saved.savedAt < Date.now() - continuedMilliseconds);
})().catch(() => {
  // The page works without a shelf, and the first save says that there is none.
});

/** @param {IDBTransactionMode} mode */
function begin(mode) {
  if (!database) throw new Error('This browser gives the page no storage.');
  const transaction = database.transaction(['drafts', 'files'], mode);
  return { transaction, drafts: transaction.objectStore('drafts'), files: transaction.objectStore('files') };
}

/** Deletes records, and the files that no other names. @param {(saved: Saved) => boolean} isUnwanted */
export async function discard(isUnwanted) {
  const { transaction, drafts, files } = begin('readwrite');
  /** @type {Saved[]} */
  const all = await answerOf(drafts.getAll());
  for (const saved of all.filter(isUnwanted)) drafts.delete(saved.id);
  const named = new Set(all.filter(saved => !isUnwanted(saved)).flatMap(saved => saved.files));
  const unnamed = (await answerOf(files.getAllKeys())).map(String).filter(id => !named.has(id));
  for (const id of unnamed) {
    files.delete(id);
    stored.delete(id);
  }
  deletions.postMessage(unnamed);
  await endOf(transaction);
}

/** Every record, newest first. @returns {Promise<Saved[]>} */
export async function list() {
  await opened;
  /** @type {Saved[]} */
  const all = database ? await answerOf(begin('readonly').drafts.getAll()) : [];
  return all.sort((one, other) => other.savedAt - one.savedAt);
}

/** @param {Saved} saved @returns {Promise<Work>} */
async function workOf(saved) {
  const { files } = begin('readonly');
  /** @type {Map<string, File>} */
  const byId = new Map();
  await Promise.all(saved.files.map(async id => {
    /** @type {File | undefined} */
    const file = await answerOf(files.get(id));

    // One file that the browser has lost must not cost the rest.
    byId.set(id, identify(file ?? new File([], 'lost file'), id));
    if (file) stored.add(id);
  }));
  return { steps: new Steps(saved.states.map(text => decode(text, byId)), saved.at), jobs: saved.jobs };
}

/** A file on disk can no longer be read once another program has saved over it, but the shelf's copy can. @param {File} file */
export async function readable(file) {
  try {
    await file.slice(0, 1).arrayBuffer();
    return file;
  } catch {
    /** @type {File | undefined} */
    const copy = database ? await answerOf(begin('readonly').files.get(idOf(file))) : undefined;
    if (!copy) throw new Error(`${file.name} has been changed or moved since it was chosen. Choose it again.`);
    return copy;
  }
}

/** One screen's place on the shelf. */
export class Slot {
  #screen;
  /** Under it, the tab remembers its record. */
  #key;
  #id = randomId();
  /** The record that the work was read from, until it has been continued. @type {Saved | undefined} */
  #origin;

  /** @param {string} screen */
  constructor(screen) {
    this.#screen = screen;
    this.#key = `likewise-draft-${screen}`;
  }

  /** The work that this tab had before it was reloaded, or else the screen's latest. */
  async read() {
    const own = (await list()).filter(saved => saved.screen === this.#screen);
    const saved = own.find(({ id }) => id === sessionStorage.getItem(this.#key)) ?? own.find(saved => !saved.isContinued);
    return saved ? this.take(saved) : null;
  }

  /** Goes on from a record, or from nothing, and leaves what has been written as it is. @param {Saved | null} saved */
  async take(saved) {
    const work = saved && await workOf(saved);
    [this.#origin, this.#id] = [saved ?? undefined, randomId()];
    sessionStorage.setItem(this.#key, saved?.id ?? '');
    return work;
  }

  /** Whether a record is the work that this slot holds. @param {Saved} saved */
  holds(saved) {
    return saved.id === this.#id || (saved.id === this.#origin?.id && saved.savedAt === this.#origin.savedAt);
  }

  /** All of it is handed to the browser before this returns. @param {Work} work @param {string} title */
  async write({ steps, jobs }, title) {
    const { transaction, drafts, files } = begin('readwrite');
    const encoded = steps.states.map(encode);
    const used = new Map(encoded.flatMap(state => state.files).map(file => [idOf(file), file]));
    const added = [...used].filter(([id]) => !stored.has(id));
    for (const [id, file] of added) {
      files.put(file, id);
      stored.add(id);
    }
    drafts.put(/** @type {Saved} */ ({
      id: this.#id,
      screen: this.#screen,
      title,
      savedAt: Date.now(),
      isContinued: false,
      states: encoded.map(state => state.text),
      at: steps.at,
      files: [...used.keys()],
      jobs,
    }));
    transaction.commit();
    const id = this.#id;
    sessionStorage.setItem(this.#key, id);
    try {
      await endOf(transaction);
    } catch (error) {
      for (const [id] of added) stored.delete(id);
      throw error;
    }
    if (id === this.#id) await this.#markOrigin();
  }

  /** Its own tab may have changed it since it was read, and then it is other work. */
  async #markOrigin() {
    const origin = this.#origin;
    if (!origin) return;
    this.#origin = undefined;
    const { drafts } = begin('readwrite');
    /** @type {Saved | undefined} */
    const now = await answerOf(drafts.get(origin.id));
    if (now?.savedAt === origin.savedAt) drafts.put({ ...now, isContinued: true });
  }
}
