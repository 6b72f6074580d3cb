import { button, capital, fileChooser, make, stem } from '../dom.js';
import { icon } from '../icons.js';
import { Shelf } from './shelf.js';
import { thumbnailOf, useStyle } from './style-files.js';

const usualStyle = 'oil', pickedKey = 'likewise-camera-style';

/** @typedef {{ id: string, name: string, file: Blob, landmarks: string | null, isOwn: boolean }} Style */

/** @param {string} path */
async function fetched(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`The app’s file ${path} is missing.`);
  return response;
}

/** @param {string} name @returns {Promise<Style>} */
async function presetOf(name) {
  const [painting, landmarks] = await Promise.all([fetched(`presets/${name}/style.jpg`), fetched(`presets/${name}/styleLandmarks.txt`)]);
  return { id: name, name: capital(name), file: await painting.blob(), landmarks: await landmarks.text(), isOwn: false };
}

/** @param {string} id @param {File} file @returns {Style} */
const ownStyle = (id, file) => ({ id, name: stem(file.name), file, landmarks: null, isOwn: true });

/** The styles to pick from: the presets, and those that the user has added. */
export class Gallery {
  #adder = make('label', 'style add', fileChooser({ multiple: true, ariaLabel: 'Add a style' }, files => this.add(files)),
    make('span', 'picture', icon('plus')), make('small', {}, 'Your own'));

  element = make('div', { className: 'gallery', role: 'group', ariaLabel: 'Style' }, this.#adder);
  #shelf = new Shelf('styles');
  /** @type {Map<Style, HTMLButtonElement>} */
  #cards = new Map();
  /** Changes take turns, so that the painter ends with the style that is shown as picked. @type {Promise<unknown>} */
  #turn = Promise.resolve();
  #painter;
  #tell;

  /** @param {import('./painter.js').Painter} painter @param {(message: string) => void} tell */
  constructor(painter, tell) {
    this.#painter = painter;
    this.#tell = tell;
  }

  /** Resolves once the painter has a style: the last one picked, if it still opens. */
  async open() {
    const names = (await (await fetched('presets/names.txt')).text()).trim().split('\n');
    const own = (await this.#shelf.addresses()).map(async id => ownStyle(id, await this.#shelf.read(id)));
    for (const style of await Promise.all([...names.map(presetOf), ...own])) this.#addCard(style);
    await this.#pick(localStorage.getItem(pickedKey)).catch(() => this.#pick(usualStyle));
  }

  /** @param {string | null} id */
  async #pick(id) {
    const style = [...this.#cards.keys()].find(style => style.id === id);
    if (!style) throw new Error(`There is no style ${id}.`);
    await useStyle(this.#painter, style.file, style.landmarks);
    this.#mark(style);
  }

  /** @param {Style} picked */
  #mark(picked) {
    localStorage.setItem(pickedKey, picked.id);
    for (const [style, card] of this.#cards) card.ariaPressed = String(style === picked);
    this.#cards.get(picked)?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }

  /** @param {File[]} files */
  add(files) {
    for (const file of files) {
      this.#inTurn(file.name, this.#adder, async () => {
        await useStyle(this.#painter, file, null);
        const id = await this.#shelf.add(file).catch(() => {
          this.#tell(`${file.name}: There is no room to keep it, so it lasts until the app is closed.`);
          return crypto.randomUUID();
        });
        this.#mark(this.#addCard(ownStyle(id, file)));
      });
    }
  }

  /** Only the picked style offers this. @param {Style} style */
  async #remove(style) {
    await this.#pick(usualStyle);
    await this.#shelf.remove(style.id);
    this.#cards.get(style)?.parentElement?.remove();
    this.#cards.delete(style);
  }

  /** @param {Style} style */
  #addCard(style) {
    const picture = make('span', 'picture');
    const card = make('button', { type: 'button', ariaLabel: style.name }, picture, make('small', {}, style.name));
    card.onclick = () => this.#inTurn(style.name, card, () => this.#pick(style.id));
    const remove = () => confirm(`Remove the style ${style.name}?`) && this.#inTurn(style.name, card, () => this.#remove(style));
    const bin = style.isOwn && button(`Remove ${style.name}`, remove, { icon: 'close', kind: 'bare remove' });
    this.#adder.before(make('div', 'style', card, bin));
    this.#cards.set(style, card);
    thumbnailOf(style.file).then(canvas => picture.append(canvas), () => picture.append(icon('warning')));
    return style;
  }

  /** @param {string} name Of the style or its file. @param {HTMLElement} control @param {() => Promise<unknown>} change */
  #inTurn(name, control, change) {
    control.ariaBusy = 'true';
    this.#turn = this.#turn.then(change).catch(error => this.#tell(`${name}: ${error.message}`)).finally(() => control.ariaBusy = null);
  }
}
