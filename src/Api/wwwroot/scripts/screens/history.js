import { button, make, timeOf, title } from '../dom.js';
import { extendGround, thumbnail } from '../media.js';
import * as api from '../service/api.js';
import * as jobs from '../service/jobs.js';
import { copy, deleteWithUndo, toastError } from '../toasts.js';
import { UnfinishedWork } from './unfinished.js';

const pageSize = 30;
const dayMilliseconds = 24 * 3600 * 1000;

/** Every job of this key, wherever it was submitted, and the work that this browser holds. */
export class HistoryScreen {
  #screens;
  #unfinished;
  #list = make('ol', 'jobs');
  #more = button('Show older', () => this.#load(this.#pages + 1));
  #empty = make('div', { className: 'nothing', hidden: true }, make('h3', {}, 'Nothing kept yet'),
    make('p', {}, 'Whatever you keep, run or download appears here, with its files and settings.'));

  #pages = 1;
  #visits = 0;
  #scroll = 0;
  /** By job id. They are used again, so that a return finds the list as it was left. @type {Map<string, Card>} */
  #cards = new Map();

  /** @param {Map<string, import('./screen.js').Screen>} screens The jobs of tools, such as suggest-keys, have none to open in. */
  constructor(screens) {
    this.#screens = screens;
    this.#unfinished = new UnfinishedWork(screens);
    this.element = make('div', 'history', make('h2', { tabIndex: -1 }, 'History'), this.#list, this.#empty, this.#more,
      this.#unfinished.element);
  }

  async open() {
    this.element.scrollTop = this.#scroll;
    await Promise.all([this.#unfinished.load(), this.#load(this.#pages)]);
  }

  close() {
    this.#visits++;
    this.#scroll = this.element.scrollTop;
  }

  /** @param {number} pages */
  async #load(pages) {
    const visit = ++this.#visits;
    this.element.ariaBusy = 'true';
    try {
      const [all, hasMore] = await jobs.newest(pages, pageSize);
      if (visit !== this.#visits) return;
      const kept = all.filter(job => this.#screens.has(job.method) && !job.metadata?.studio?.preview);
      this.#cards = new Map(kept.map(job => [job.id, this.#cards.get(job.id) ?? this.#card(job)]));
      this.#list.replaceChildren(...[...this.#cards.values()].map(card => card.element));
      for (const job of kept) this.#follow(job, visit);
      this.#pages = pages;
      this.#more.hidden = !hasMore;
      this.#showDeleted();
    } catch (error) {
      toastError(error);
    }
    this.element.ariaBusy = 'false';
  }

  /** @param {Job} job @param {number} visit */
  #follow(job, visit) {
    this.#cards.get(job.id)?.show(job);
    if (jobs.hasEnded(job)) return;
    setTimeout(() => visit === this.#visits && jobs.find(job.id).then(now => this.#follow(now, visit), () => {}), 1500);
  }

  #showDeleted() {
    for (const [id, card] of this.#cards) card.element.hidden = jobs.deleted.has(id);
    this.#empty.hidden = !this.#more.hidden || [...this.#cards.values()].some(card => !card.element.hidden);
  }

  /** @param {Job} job */
  #card(job) {
    return new Card(job, name => {
      jobs.deleted.add(job.id);
      this.#showDeleted();
      this.element.querySelector('h2')?.focus({ preventScroll: true });
      deleteWithUndo(`Deleted “${name.slice(0, 40)}”`, () => api.remove(`v1/jobs/${job.id}`), () => {
        jobs.deleted.delete(job.id);
        this.#showDeleted();
      });
    });
  }
}

class Card {
  #job;
  #picture = make('span', 'picture');
  #term = make('span', 'term');
  #keeper = button('Keep', () => this.#pin(), { icon: 'keep', kind: 'quiet bare' });
  #hasThumbnail = false;

  /** @param {Job} job @param {(name: string) => void} remove */
  constructor(job, remove) {
    this.#job = job;
    const recipe = job.metadata?.studio;
    const name = String(recipe?.title || job.options.text || title(job.method));
    this.#picture.style.setProperty('--ground', /^#\w+$/.exec(recipe?.extras?.ground ?? '')?.[0] ?? '');
    const link = make('a', { href: jobs.addressOfJob(job) }, this.#picture, make('b', { dir: 'auto' }, name),
      make('small', {}, `${title(job.method)} · `, timeOf(new Date(job.createdAt))));
    this.element = make('li', {}, link, this.#term, make('div', 'row', this.#keeper,
      button('Copy link', () => copy(link.href, 'Link'), { icon: 'link', kind: 'quiet bare' }),
      button('Delete', () => remove(name), { icon: 'trash', kind: 'quiet bare' })));
  }

  /** Shows how the job is getting on, and then its picture. @param {Job} job */
  async show(job) {
    this.#job = job;
    const days = Math.round((Date.parse(job.expiresAt ?? '') - Date.now()) / dayMilliseconds);
    this.#term.textContent = job.expiresAt ? `Expires ${days < 1 ? 'today' : new Intl.RelativeTimeFormat('en').format(days, 'day')}` : '';
    this.#keeper.ariaPressed = String(job.pinned);
    if (job.status !== 'succeeded') return this.#picture.replaceChildren(make('span', 'name', jobs.describe(job)));
    if (this.#hasThumbnail) return;
    this.#hasThumbnail = true;
    const image = await thumbnail(`v1/jobs/${job.id}`, 640);
    this.#picture.replaceChildren(image ?? make('span', 'name', job.outputs[0]?.fileName));
    if (image && job.method.endsWith('text')) extendGround(this.#picture, image);
  }

  #pin() {
    jobs.pin(this.#job, !this.#job.pinned).then(job => this.show(job), toastError);
  }
}
