import { segmented } from '../controls/choices.js';
import { fixed, group, when } from '../controls/field.js';
import { button, make, stem } from '../dom.js';
import { addressOf, fileOf, isClip, isZip, load, save, sizeOf } from '../media.js';
import { fontControl, weightControl, wordControl } from '../text/controls.js';
import { Ground, plain } from '../text/ground.js';
import { correctLetters, dropStaleLetters } from '../text/letters.js';
import { Screen } from './screen.js';

/** What says which word is drawn and how it is set, and so goes along between the still and the animated screen. */
const carried = ['text', 'font', 'fontFamily', 'fontWeight', 'fontSize', 'letterSpacing', 'lineHeight', 'align', 'margin', 'target', 'ink'];

const alphabet = 'ABCDEFGHIJKLM\nNOPQRSTUVWXYZ\nabcdefghijklm\nnopqrstuvwxyz\n0123456789.,!?';

const formats = {
  png: 'Picture (PNG)',
  jpeg: 'Picture (JPEG)',
  webp: 'Picture (WebP)',
  tiff: 'Picture (TIFF)',
  ttf: 'Font to install (TTF)',
  woff2: 'Font for the web (WOFF2)',
  mp4: 'Video (MP4)',
  webm: 'Video (WebM)',
  mov: 'Video for editing (ProRes)',
  gif: 'GIF',
};

/** The screen that has just been left for its twin. @type {TextScreen | null} */
let left = null;

/** A typed word, still (`text`) or animated (`dynamic-text`). */
export class TextScreen extends Screen {
  #ground = new Ground(this.draft, this.stage.frame);

  /** @param {Method} method */
  constructor(method) {
    super(method);
    this.draft.addEventListener('change', () => dropStaleLetters(this.draft));
  }

  /** @override */
  get isEager() {
    return this.#isStill;
  }

  /** An animated shape gives its first frame, and is no clip. @override */
  get isLive() {
    return !isClip(this.subject) && !isZip(this.draft.shape.file('target'));
  }

  /** @override */
  get compares() {
    return Boolean(this.subject);
  }

  /** @override */
  get subject() {
    return this.#ground.footage;
  }

  /** A font's letters have no ground. @override @returns {Field[]} */
  get previewFields() {
    if (!this.#isFont) return super.previewFields;
    return [...super.previewFields.filter(([name]) => name !== 'background'), ['background', 'transparent']];
  }

  get #isStill() {
    return this.draft.method.name === 'text';
  }

  get #isFont() {
    return ['ttf', 'woff2'].includes(this.draft.shape.value('format'));
  }

  /** @override @returns {Promise<Field[]>} */
  async firstFields() {
    const presets = this.draft.option('preset')?.choices ?? [];
    return [['preset', presets[0] ?? ''], ['text', 'Hello']];
  }

  /** @override */
  layOut() {
    const { draft } = this;
    const motion = segmented('Motion', {
      choices: [['text', 'Still'], ['dynamic-text', 'Animated']],
      get: () => draft.method.name,
      set: method => {
        left = this;
        location.hash = method;
      },
    });
    const corrector = button('Correct the letters', () => correctLetters(draft), { icon: 'brush', kind: 'wide' });
    return [
      wordControl(draft),
      motion,
      ...this.example({
        style: { label: this.#isStill ? 'Styled letters' : 'Animation', hint: 'Any lettering that you like will do.' },
        source: { label: 'The same, plain', hint: 'Optional. Without it, the letters are found.' },
      }, when(() => draft.files('style').length, fixed(corrector))),
      group(make('div', 'pair wide-left'), fontControl(draft), weightControl(draft)),
      this.#ground.control(),
      ...this.#isStill ? this.#stillControls() : this.#titleControls(),
      this.control('target', { label: 'Or a shape', hint: 'A logo or a glyph from a file, in place of the word.' }),
    ];
  }

  /** @override @param {string} [jobId] */
  async open(jobId) {
    const twin = left;
    left = null;
    const opening = super.open(jobId);
    if (!twin) return opening;
    await opening;
    const { draft } = this;
    draft.change(() => {
      for (const name of carried) {
        if (draft.option(name)) draft.setValues(name, ...twin.draft.values(name));
        else draft.setFiles(name, twin.draft.files(name));
      }

      // A still cannot lie on footage, so it has nothing to say about that.
      if (!this.#ground.footage && !twin.#ground.footage) this.#ground.value = twin.#ground.value;
    });
    /** @type {HTMLElement | null} */ (this.panel.querySelector(`input[value=${draft.method.name}]`))?.focus();
  }

  /** @override @param {File[]} files */
  drop(files) {
    const font = files.find(file => /\.(ttf|otf|ttc|woff2?)$/i.test(file.name));
    const footage = files.find(file => isClip(file) && !isZip(file));
    if (font) this.draft.setFiles('font', [font]);
    else if (footage && !this.#isStill) this.draft.setFiles('background', [footage]);
    else super.drop(files);
  }

  /** The service tells a program which output to correct. @override @param {Job} job */
  warningsOf(job) {
    const message = 'The letters are hard to tell from their effect. If the result looks wrong, correct them.';
    return job.warnings.map(warning => warning.code === 'source_unsure' ? { ...warning, message } : warning);
  }

  /** @override */
  caption() {
    return this.isCurrent && this.result?.outputs[0]?.contentType.startsWith('font/') ? 'Typed in the new font' : super.caption();
  }

  /** @override @param {Result} kept */
  async download(kept) {
    const [[output], { ground }] = [kept.outputs, kept.job.metadata?.studio?.extras ?? {}];
    const word = ground && output?.contentType === 'image/png' && await load(output.url, output.contentType);
    if (!word) return super.download(kept);
    const picture = plain(ground, ...sizeOf(word));
    picture.drawImage(word, 0, 0);
    save(addressOf(fileOf(picture.canvas, '')), `${stem(output.fileName)}.png`);
  }

  #stillControls() {
    const { draft } = this;
    const isSet = () => (this.#isFont || draft.shape.value('format') === 'zip') && !draft.shape.file('target');
    const everyLetter = button('Use the whole alphabet', () => draft.setValues('text', alphabet), { kind: 'wide' });
    const size = group(make('div', 'pair'), ...['width', 'height'].map(name => this.control(name, { hint: '', hasSlider: false })));
    return [
      when(() => !isSet(), group(make('div'), size, fixed(make('small', 'of-pair', 'In pixels. The text is scaled and wrapped to fit.')))),
      group(make('div', 'stack tight'),
        this.control('format', {
          label: 'Save as',
          choices: { ...formats, zip: 'A picture of each letter (zip)' },
          hint: 'A font, or a zip, has the characters that you have typed.',
        }),
        when(() => isSet() && draft.shape.value('text') !== alphabet, fixed(everyLetter))),
    ];
  }

  #titleControls() {
    return [
      when(() => !this.#ground.isColored, this.control('background', {
        label: 'Or on footage',
        hint: 'A clip or a photo to set the title into. A clip keeps its size, length and sound.',
      })),
      when(() => this.#ground.footage, group(make('div', 'stack'),
        this.control('position', { label: 'Place', hint: '' }),
        this.control('blend', { label: 'Light', choices: { matte: 'Its own', poisson: 'The footage’s' }, hint: '' }))),
      group(make('div', 'pair'),
        this.control('duration', { label: 'Seconds', hint: '', hasSlider: false }),
        this.control('fontSize', { label: 'Size of the letters', hint: '', hasSlider: false })),
      this.control('format', { label: 'Save as', choices: { ...formats, zip: 'Frames (zip)' }, hint: '' }),
    ];
  }
}
