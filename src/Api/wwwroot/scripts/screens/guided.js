import { Brush } from '../brush/brush.js';
import { blank, canvasOf, pixelsOf, within } from '../brush/pixels.js';
import { elsewhere } from '../controls/field.js';
import { make } from '../dom.js';
import { labelsOf, relabel, textureOf } from '../guided/labels.js';
import { fileOf, view } from '../media.js';
import { isSample, sampleOf } from '../service/samples.js';
import { Screen } from './screen.js';

/**
 * What an example lets one paint with, and on.
 * @typedef {{ palette: import('../brush/tools.js').Label[], empty: ImageData, sheet: HTMLCanvasElement }} Paints
 */

const blankSide = 1024, paintedName = 'labels.png';

/** Paints the first target with the first source's labels, right on the result. */
export class GuidedScreen extends Screen {
  #brush = new Brush(this.stage);
  #excuse = make('small', {}, 'To paint here, give the example labels of flat colours, in a format that this browser reads.');
  /** The files that the swatches show, or soon will. @type {{ source?: File, style?: File, isRead?: boolean }} */
  #example = {};
  /** @type {Paints | null} */
  #paints = null;

  /** @override */
  get isEager() {
    return true;
  }

  /** @override */
  get compares() {
    return false;
  }

  /** @override */
  layOut() {
    this.#brush.showsPaint = false;
    this.dock.append(this.#brush.tools, this.#excuse);
    this.draft.addEventListener('change', () => this.draft.cause === 'edit' && this.#followExample());
    return [
      ...this.example({
        source: { label: 'Its labels', hint: 'Flat colours, or any guide.' },
        style: { label: 'The picture', hint: 'Its texture is copied.' },
      }),
      this.control('target', { label: 'Your labels', hint: 'Paint them on the result, or bring a file in the same colours.' }),
      this.control('format', { label: 'Save as', hint: '' }),
      elsewhere(() => this.#sync()),
    ];
  }

  /** An empty sheet needs no words over it. @override @param {import('../controls/field.js').ShownNote} [note] */
  promptFor(note) {
    return note?.kind === 'need' && this.#paints && !this.draft.files('target').length ? '' : super.promptFor(note);
  }

  #sync() {
    const { draft } = this;
    const [[source], [style], [target]] = [draft.files('source'), draft.files('style'), draft.files('target')];
    if (source !== this.#example.source || style !== this.#example.style) this.#readExample(source, style);
    const paints = this.#paints;
    this.#excuse.hidden = Boolean(paints) || !source || !this.#example.isRead;
    this.#brush.show(paints && {
      painting: target ?? paints.empty,
      palette: paints.palette,
      ground: paints.palette[0]?.color,
      name: paintedName,
      set: file => draft.change(() => {
        draft.retouch('target', [file, ...draft.files('target').slice(1)]);
        draft.setPart('target.isPainted', true);
      }),
    });
    if (this.isCurrent && target) this.#brush.dry();
    // A job from elsewhere has a result, but no labels.
    if (!target && !this.isCurrent) this.#showEmptySheet(paints?.sheet ?? null);
  }

  /** @param {HTMLCanvasElement | null} sheet */
  #showEmptySheet(sheet) {
    if (this.stage.media === sheet) return;
    if (this.result) this.hold();
    if (sheet) this.stage.show(sheet, 'An empty sheet');
    else this.stage.clear();
  }

  /** @param {File} [source] @param {File} [style] */
  async #readExample(source, style) {
    const example = this.#example = { source, style };
    const [pixels, picture] = await Promise.all([source && pixelsOf(source, 'data'), style && view(style, 1024)]);
    if (example !== this.#example) return;
    const labels = pixels ? labelsOf(pixels) : [];
    const palette = labels.map((label, i) => ({ name: `Label ${i + 1}`, color: label.color, face: textureOf(label, picture) }));
    const empty = pixels && labels[0] && blank(within([pixels.width, pixels.height], blankSide), labels[0].color);
    this.#paints = empty ? { palette, empty, sheet: canvasOf(empty) } : null;
    this.update(() => this.#example.isRead = true);
  }

  /** Labels mean something only in their source's colours. The sample's come and go with it, and painted ones take the new colours. */
  async #followExample() {
    const { draft } = this;
    const [[source], [target]] = [draft.files('source'), draft.files('target')];
    if (source === draft.before('source')[0] || target !== draft.before('target')[0]) return;
    if (isSample(target) && !isSample(source)) return draft.amend(() => draft.setFiles('target', []));
    if (!source) return;

    let next;
    if (!target && isSample(source)) next = (await sampleOf('guided')).find(([name]) => name === 'target')?.[1];
    else if (target && draft.part('target.isPainted')) next = await inColorsOf(source, target);
    const isUnchanged = source === draft.files('source')[0] && target === draft.files('target')[0];
    if (next instanceof File && isUnchanged) draft.amend(() => draft.retouch('target', [next, ...draft.files('target').slice(1)]));
  }
}

/** The same layout in a source's labels, unless it is so already. @param {File} source @param {File} target */
async function inColorsOf(source, target) {
  const [labels, layout] = await Promise.all([pixelsOf(source, 'data'), pixelsOf(target, 'data')]);
  return labels && layout && relabel(layout, labelsOf(labels)) ? fileOf(canvasOf(layout), paintedName) : null;
}
