import { elsewhere } from '../controls/field.js';
import { button, make, newId } from '../dom.js';
import { Brush } from '../guided/brush.js';
import { labelsOf, pixelsOf, wordsOf } from '../guided/labels.js';
import { Sheet } from '../guided/sheet.js';
import { newCanvas, sizeOf, view } from '../media.js';
import { Screen } from './screen.js';

/** @typedef {import('../guided/labels.js').Label} Label */

const swatchPixels = 96;

/** Paints the first target with the first source's labels, right on the result. */
export class GuidedScreen extends Screen {
  #sheet = new Sheet();
  #brush = new Brush(this.#sheet, () => this.#paint(this.#sheet.toFile()));
  #swatches = make('div', { className: 'swatches', role: 'radiogroup', ariaLabel: 'What to paint' });
  /** @type {Label[]} */
  #labels = [];
  /** @type {Point} */
  #sourceSize = [1, 1];
  /** The files that the swatches and the sheet show, or soon will. @type {Record<string, File | undefined>} */
  #loaded = {};
  #hasSheet = false;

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
    this.stage.frame.append(this.#brush.element);
    return [
      ...this.example({
        source: { label: 'Its labels', hint: 'Flat colours, or any guide.' },
        style: { label: 'The picture', hint: 'Its texture is copied.' },
      }),
      this.control('target', { label: 'Your labels', hint: 'Paint them on the result, or bring a file in the same colours.' }),
      this.#tools(),
    ];
  }

  #tools() {
    const brush = this.#brush;
    const width = make('input', { type: 'range', min: '1', max: '25', value: '7', ariaLabel: 'Brush size', title: 'Brush size' });
    width.oninput = () => brush.width = width.valueAsNumber / 100;
    const kind = 'quiet bare';
    const strokes = button('Brush', () => this.update(() => brush.fills = false), { icon: 'brush', kind });
    const fills = button('Fill an area', () => this.update(() => brush.fills = true), { icon: 'fill', kind });
    const shows = button('Show the labels', () => this.update(() => brush.element.classList.toggle('shown')), { icon: 'layers', kind });
    const tools = make('div', { className: 'tools', role: 'group', ariaLabel: 'Painting tools' }, this.#swatches,
      make('div', 'row', strokes, fills, width, shows,
        button('Start blank', () => this.#startBlank(), { icon: 'trash', kind })));
    const excuse = make('small', {}, 'To paint here, give the example labels of flat colours in a format that this browser reads.');
    this.dock.append(tools, excuse);
    return elsewhere(() => {
      this.#load();
      tools.hidden = !this.#labels.length;
      excuse.hidden = !tools.hidden || !this.#loaded.source || this.#swatches.ariaBusy === 'true';
      brush.element.hidden = tools.hidden || !this.#hasSheet;
      strokes.ariaPressed = String(!brush.fills);
      fills.ariaPressed = String(brush.fills);
      shows.ariaPressed = String(brush.element.classList.contains('shown'));
      if (this.isCurrent && !brush.isDown) this.#sheet.dry();
    });
  }

  /** Follows the draft's files. */
  #load() {
    const [source, style, target] = ['source', 'style', 'target'].map(name => this.draft.files(name)[0]);
    const before = this.#loaded;
    this.#loaded = { source, style, target };
    if (source !== before.source || style !== before.style) this.#loadLabels(source, style);
    if (target === before.target) return;
    this.#hasSheet = false;
    if (target) {
      pixelsOf(target).then(pixels => pixels && target === this.#loaded.target && this.update(() => {
        this.#sheet.load(pixels);
        this.#hasSheet = true;
      }));
    }
  }

  /** @param {File} [source] @param {File} [style] */
  async #loadLabels(source, style) {
    this.#swatches.ariaBusy = 'true';
    const [pixels, picture] = await Promise.all([source && pixelsOf(source), style && view(style, 1024)]);
    if (source !== this.#loaded.source || style !== this.#loaded.style) return;
    this.#labels = pixels ? labelsOf(pixels) : [];
    this.#sourceSize = [pixels?.width ?? 1, pixels?.height ?? 1];
    const name = newId();
    this.#swatches.replaceChildren(...this.#labels.map((label, i) => {
      const radio = make('input', { type: 'radio', name, ariaLabel: `Label ${i + 1}`, onchange: () => this.#brush.color = label.color });
      const swatch = make('label', 'swatch', radio, picture && textureOf(label, picture));
      swatch.style.setProperty('--label', label.css);
      return swatch;
    }));

    // The commonest label is the ground, and painting it on itself would show nothing.
    this.#swatches.querySelectorAll('input')[1]?.click();
    this.update(() => this.#swatches.ariaBusy = 'false');
  }

  #startBlank() {
    const blank = new ImageData(...this.#hasSheet ? this.#sheet.size : this.#sourceSize);
    wordsOf(blank).fill(this.#labels[0]?.color ?? 0);
    this.#sheet.load(blank);
    this.#hasSheet = true;
    this.#paint(this.#sheet.toFile());
  }

  /** @param {File} painted What the sheet now holds. */
  #paint(painted) {
    this.#loaded.target = painted;
    this.draft.retouch('target', [painted, ...this.draft.files('target').slice(1)]);
  }
}

/** What a label looks like in the style. @param {Label} label @param {HTMLImageElement | HTMLVideoElement} style */
function textureOf({ spot: [x, y], room }, style) {
  const [width, height] = sizeOf(style);
  const side = Math.max(4, Math.min(room, 0.12) * width);
  const context = newCanvas(swatchPixels, swatchPixels);
  context.drawImage(style, x * width - side / 2, y * height - side / 2, side, side, 0, 0, swatchPixels, swatchPixels);
  return context.canvas;
}
