import { button, make, title } from '../dom.js';
import { extendGround, thumbnail } from '../media.js';
import * as api from '../service/api.js';
import * as jobs from '../service/jobs.js';
import { copy, deleteWithUndo, toastError } from '../toasts.js';

const pageSize = 30;

/** Every job of this key, wherever it was submitted. */
export class HistoryScreen {
  #methods;
  #list = make('ol', 'jobs');
  #more = button('Show older', () => this.#load());
  #empty = make('div', { className: 'nothing', hidden: true }, make('h3', {}, 'Nothing kept yet'),
    make('p', {}, 'Whatever you keep, run or download appears here, with its settings.'));

  #cursor = '';
  #visits = 0;
  element = make('div', 'history', make('h2', { tabIndex: -1 }, 'History'), this.#list, this.#empty, this.#more);

  /** @param {Method[]} methods The jobs of tools, such as suggest-keys, have no screen to open in. */
  constructor(methods) {
    this.#methods = methods.map(method => method.name);
  }

  async open() {
    this.#visits++;
    this.#cursor = '';
    this.#list.replaceChildren();
    await this.#load();
  }

  close() {
    this.#visits++;
  }

  async #load() {
    const visit = this.#visits;
    this.#more.hidden = this.#empty.hidden = true;
    this.element.ariaBusy = 'true';
    try {
      /** @type {Page<Job>} */
      const page = await api.json(`v1/jobs?limit=${pageSize}&cursor=${this.#cursor}`);
      if (visit !== this.#visits) return;
      const kept = page.items.filter(job => this.#methods.includes(job.method) && !job.metadata?.studio?.preview);
      this.#list.append(...kept.map(job => this.#card(job)));
      this.#cursor = page.nextCursor ?? '';
      this.#more.hidden = !this.#cursor;
      this.#showDeleted();
    } catch (error) {
      this.#more.hidden = false;
      toastError(error);
    }
    this.element.ariaBusy = 'false';
  }

  #showDeleted() {
    const cards = [...this.#list.querySelectorAll('li')];
    for (const card of cards) card.hidden = jobs.deleted.has(card.dataset.job ?? '');
    this.#empty.hidden = !this.#more.hidden || cards.some(card => !card.hidden);
  }

  /** @param {Job} job */
  #card(job) {
    const recipe = job.metadata?.studio;
    const name = String(recipe?.title || job.options.text || title(job.method));
    const picture = make('span', 'picture');
    picture.style.setProperty('--ground', /^#\w+$/.exec(recipe?.extras?.ground ?? '')?.[0] ?? '');
    this.#fill(picture, job);

    const remove = () => {
      jobs.deleted.add(job.id);
      this.#showDeleted();
      this.element.querySelector('h2')?.focus({ preventScroll: true });
      deleteWithUndo(`Deleted “${name.slice(0, 40)}”`, () => jobs.remove(job), () => {
        jobs.deleted.delete(job.id);
        this.#showDeleted();
      });
    };
    const created = new Date(job.createdAt);
    const isToday = created.toDateString() === new Date().toDateString();
    const when = created.toLocaleString([], isToday ? { timeStyle: 'short' } : { dateStyle: 'medium' });
    const link = make('a', { href: jobs.addressOfJob(job) }, picture, make('b', { dir: 'auto' }, name),
      make('small', {}, `${title(job.method)} · `, make('time', { dateTime: job.createdAt }, when)));
    const card = make('li', {}, link, make('div', 'row',
      button('Copy link', () => copy(link.href, 'Link'), { icon: 'link', kind: 'quiet bare' }),
      button('Delete', remove, { icon: 'trash', kind: 'quiet bare' })));
    card.dataset.job = job.id;
    return card;
  }

  /** Shows how a job is getting on, and then its picture. @param {HTMLElement} picture @param {Job} job */
  async #fill(picture, job) {
    const visit = this.#visits;
    if (job.status === 'succeeded') {
      const image = await thumbnail(`v1/jobs/${job.id}`, 640);
      picture.replaceChildren(image ?? make('span', 'name', job.outputs[0]?.name));
      if (image && job.method.endsWith('text')) extendGround(picture, image);
      return;
    }
    picture.replaceChildren(make('span', 'name', jobs.describe(job)));
    if (jobs.hasEnded(job)) return;
    setTimeout(() => visit === this.#visits && jobs.find(job.id).then(now => this.#fill(picture, now), () => {}), 1500);
  }
}
