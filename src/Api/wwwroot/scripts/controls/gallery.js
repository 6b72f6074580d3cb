import { button, make, stem, title } from '../dom.js';
import { ofTheExample } from '../draft/owners.js';
import { exampleOf } from '../draft/recipes.js';
import { icon } from '../icons.js';
import { extendGround, thumbnail } from '../media.js';
import * as api from '../service/api.js';
import { isSample } from '../service/samples.js';
import { withUploads } from '../service/uploads.js';
import { deleteWithUndo, toast, toastError } from '../toasts.js';
import { field } from './field.js';
import { picture } from './files.js';

/** These say what is made of a style, and are not saved with it. */
const ofTheJob = ['text', 'ink', 'faces', 'start', 'end', 'format', 'outputs', 'batch'];

/** Presets, the sample and stored styles, to pick by picture. */
export class Gallery {
  #draft;
  #own = make('div', 'card');
  #cards = make('div', 'gallery', this.#own);
  /** Whether each card is the one in use. @type {Map<HTMLElement, () => boolean>} */
  #isPicked = new Map();
  #picks = 0;

  /**
   * @param {import('../draft/draft.js').Draft} draft @param {Wording} wording @param {'all' | 'only stored'} cards
   * @param {Promise<Field[]>} [first] What the screen opens with. An example among them gets the card "Sample".
   */
  constructor(draft, wording = {}, cards = 'all', first) {
    this.#draft = draft;
    const names = ['styleId', 'preset', ...cards === 'all' ? draft.exampleInputs.map(input => input.name) : []];
    this.control = field(draft, names, { label: 'Style', ...wording }, { element: this.#cards, sync: () => this.#sync() });

    const saver = button('Save as a style', () => this.#save(saver), { icon: 'keep', kind: 'wide' });
    /** @type {Control} */
    this.saver = {
      element: saver,
      sync: () => {
        const isOfExample = (/** @type {Note} */ { field }) => draft.input(field ?? '')?.partOfStyle;
        const isRefused = draft.refusal && draft.refusal.field !== 'target';
        saver.hidden = !this.#isOwn || isRefused || draft.shape.needs.some(need => need.isFault || isOfExample(need));
      },
    };

    const { name } = draft.method;
    const presets = draft.option('preset')?.choices ?? [];
    for (const preset of presets) {
      this.#add(title(preset), this.#thumbnail(`v1/methods/${name}/presets/${preset}`), () => draft.shape.value('preset') === preset,
        () => this.#use([['preset', preset]]));
    }
    const useOwn = () => this.#isOwn || this.#use(draft.part('ownExample') ?? []);
    this.#own.append(this.#picker('Your own', make('span', 'picture empty', icon('plus')), useOwn),
      make('span', 'caption', 'Your own'));
    this.#isPicked.set(this.#own, () => this.#isOwn);
    this.#own.hidden = cards !== 'all';
    this.#fill(first).catch(toastError);
  }

  get #isOwn() {
    return ![...this.#isPicked].some(([card, isPicked]) => card !== this.#own && isPicked());
  }

  /** One's own files wait behind their card while another style is in use. @param {Field[]} fields @param {StoredStyle} [style] */
  #use(fields, style) {
    const draft = this.#draft;
    const own = draft.ownFields.filter(([name]) => draft.input(name)?.partOfStyle ?? ofTheExample.includes(name));
    const kept = own.filter(([, value]) => typeof value === 'string' || !isSample(value));
    draft.change(() => {
      if (this.#isOwn) draft.setPart('ownExample', kept.length ? kept : undefined);
      draft.setExample(fields, style);
    });
  }

  /** @param {Promise<Field[]>} [first] */
  async #fill(first) {
    const draft = this.#draft;
    const sample = (await first ?? []).filter(([name]) => draft.input(name)?.partOfStyle);
    const style = sample.find(([name]) => name === 'style')?.[1];
    if (style instanceof File) {
      const isPicked = () => !draft.style && draft.exampleInputs.every(({ name }) => draft.files(name).every(isSample)
        && draft.files(name).length === sample.filter(field => field[0] === name).length);
      this.#add('Sample', picture(style), isPicked, () => this.#use(sample));
    }
    for (const stored of (await api.all(`v1/styles?limit=200&method=${draft.method.name}`)).reverse()) this.#addStored(stored);
    this.#sync();
    this.saver.sync();
  }

  #sync() {
    for (const [card, isPicked] of this.#isPicked) card.firstElementChild?.setAttribute('aria-pressed', String(isPicked()));
  }

  /** @param {string} path */
  #thumbnail(path) {
    const element = make('span', 'picture');
    thumbnail(path).then(image => {
      if (!image) return;
      element.append(image);
      extendGround(element, image);
    });
    return element;
  }

  /** @param {string} name @param {HTMLElement} face @param {() => unknown} pick */
  #picker(name, face, pick) {
    const onclick = () => {
      this.#picks++;
      pick();
    };
    return make('button', { type: 'button', className: 'pick', ariaLabel: name, onclick }, face);
  }

  /** @param {string} name @param {HTMLElement} face @param {() => boolean} isPicked @param {() => unknown} pick */
  #add(name, face, isPicked, pick, caption = /** @type {HTMLElement} */ (make('span', 'caption', name))) {
    const card = make('div', 'card', this.#picker(name, face, pick), caption);
    this.#own.before(card);
    this.#isPicked.set(card, isPicked);
    return card;
  }

  /** @param {StoredStyle} style */
  #addStored(style) {
    const [draft, path] = [this.#draft, `v1/styles/${style.id}`];
    let name = style.name ?? 'Untitled';
    const caption = make('input', { className: 'caption', value: name, maxLength: 200, ariaLabel: 'Name of the style', title: 'Rename' });
    let isDeleted = false;
    const card = this.#add(name, this.#thumbnail(path), () => !isDeleted && draft.style?.id === style.id, () => {
      const pick = this.#picks;
      exampleOf(style).then(fields => pick === this.#picks && this.#use(fields, style), toastError);
    }, caption);

    caption.onfocus = () => caption.select();
    caption.onkeydown = ({ key }) => {
      if (key === 'Escape') caption.value = name;
      if (key === 'Escape' || key === 'Enter') card.querySelector('button')?.focus();
    };
    caption.onchange = async () => {
      const wanted = caption.value.trim() || name;
      await api.request(path, { method: 'PATCH', body: api.form([['name', wanted]]) }).then(() => name = wanted, toastError);
      caption.value = name;
      card.firstElementChild?.setAttribute('aria-label', name);
    };

    /** @param {boolean} isGone */
    const hide = isGone => {
      card.hidden = isDeleted = isGone;
      this.#sync();
      this.saver.sync();
    };

    // Its files stay in use, as one's own.
    const remove = () => {
      if (draft.style?.id === style.id) draft.amend(() => draft.setStyle(null));
      return api.remove(path);
    };
    card.append(button('Delete this style', () => {
      this.#picks++;
      hide(true);
      this.#own.querySelector('button')?.focus();
      deleteWithUndo(`Deleted “${name}”`, remove, () => hide(false));
    }, { icon: 'trash', kind: 'corner bare' }));
    return caption;
  }

  /** @param {HTMLButtonElement} saver */
  async #save(saver) {
    const draft = this.#draft;
    const example = () => draft.ownFields.filter(([name]) => draft.input(name)?.partOfStyle ?? !ofTheJob.includes(name));
    const fields = example();
    const name = stem(draft.files('style')[0]?.name ?? '').slice(0, 100) || 'Untitled';
    saver.disabled = true;
    try {
      /** @type {StoredStyle} */
      const style = await withUploads(fields, sent =>
        api.json('v1/styles', { method: 'POST', body: api.form([['method', draft.method.name], ['name', name], ...sent]) }), Infinity);
      if (draft.shape.file('font')) toast('Saved without the font file, which a style cannot hold.');
      const caption = this.#addStored(style);
      const isUnchanged = example().length === fields.length && example().every(([, value], i) => value === fields[i]?.[1]);
      if (isUnchanged) {
        draft.amend(() => {
          draft.setStyle(style);
          draft.setPart('ownExample', undefined);
        });
        caption.focus();
      }
    } catch (error) {
      toastError(error);
    }
    saver.disabled = false;
  }
}
