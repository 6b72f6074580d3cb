import { menu, segmented } from '../controls/choices.js';
import { field, group } from '../controls/field.js';
import { fileChooser, make, stem } from '../dom.js';
import { typingFields } from '../draft/rules.js';
import { icon } from '../icons.js';
import { addressOf, fileOf, load, newCanvas, save, sizeOf } from '../media.js';
import * as api from '../service/api.js';
import { fileNameOf, Screen } from './screen.js';

/** @type {[string, string][]} */
const weights = [
  ['', 'Auto'], ['300', 'Light'], ['400', 'Regular'], ['500', 'Medium'], ['600', 'Semibold'], ['700', 'Bold'], ['900', 'Black'],
];

/** No family has this name, so it can stand for the font file in their menu. */
const fontFile = '\n';

/** What the still and the animated screen hand each other. @type {{ fields: Field[], ground: string } | null} */
let handed = null;

/** A typed word, still (`text`) or animated (`dynamic-text`). */
export class TextScreen extends Screen {
  #color = '#1f3a5f';

  /** @override */
  get isEager() {
    return this.#isStill;
  }

  /** @override */
  get compares() {
    return false;
  }

  get #isStill() {
    return this.draft.method.name === 'text';
  }

  /** `style`, `none`, or a colour. */
  get #ground() {
    const { shape, extras } = this.draft;
    const isCleared = this.#isStill ? shape.value('background') === 'transparent' : shape.value('transparent') === 'true';
    const isColored = this.#isStill ? isCleared : shape.file('background')?.name === 'ground.png';
    return isColored && extras.ground ? extras.ground : isCleared ? 'none' : 'style';
  }

  /** A still is laid on its colour here. An animation is set into a background of that colour by the service. */
  set #ground(ground) {
    const { draft } = this;
    const color = ground.startsWith('#') ? this.#color = ground : '';
    draft.change(() => {
      draft.setPart('extras', color ? { ground: color } : undefined);
      if (this.#isStill) return draft.setValues('background', ground === 'style' ? '' : 'transparent');
      draft.setValues('transparent', String(ground === 'none'));
      draft.setValues('blend', color && 'matte');
      draft.setFiles('background', color ? [fileOf(plain(color, 160, 90).canvas, 'ground.png')] : []);
    });
  }

  /** @override @returns {Promise<Field[]>} */
  async firstFields() {
    const presets = this.draft.option('preset')?.choices ?? [];
    return [['preset', presets[0] ?? ''], ['text', 'Hello']];
  }

  /** @override */
  layOut() {
    const motion = segmented('Motion', {
      choices: [['text', 'Still'], ['dynamic-text', 'Animated']],
      get: () => this.draft.method.name,
      set: method => {
        const fields = this.draft.ownFields.filter(([name]) => [...typingFields, 'target'].includes(name));
        handed = { fields, ground: this.#ground };
        location.hash = method;
      },
    });
    return [
      this.#word(),
      motion,
      ...this.example({
        source: { label: 'Plain glyph', hint: 'Optional. Without it, the letters are found.' },
        style: this.#isStill ? { label: 'With its effect', hint: 'The same letter in the same place.' } : { label: 'Animation' },
      }),
      group(make('div', 'pair wide-left'), this.#font(), field(this.draft, ['fontWeight'], { label: 'Weight', hint: '' }, menu('Weight', {
        choices: weights,
        get: () => this.draft.shape.value('fontWeight'),
        set: weight => this.draft.setValues('fontWeight', weight),
      }))),
      this.#groundControl(),
      this.control('target', { label: 'Or a shape', hint: 'A logo or a glyph from a file, in place of the word.' }),
    ];
  }

  /** @override @param {string} [jobId] */
  async open(jobId) {
    const taken = handed;
    handed = null;
    await super.open(jobId);
    if (!taken) return;
    const { draft } = this;
    draft.change(() => {
      for (const name of [...typingFields, 'target']) {
        if (draft.option(name)) draft.setValues(name);
        else draft.setFiles(name, []);
      }
      draft.assign(taken.fields);
      this.#ground = taken.ground;
    });
    /** @type {HTMLElement | null} */ (this.panel.querySelector(`input[value=${draft.method.name}]`))?.focus();
  }

  /** @override @param {File[]} files */
  drop(files) {
    const font = files.find(file => /\.(ttf|otf|ttc|woff2?)$/i.test(file.name));
    if (font) this.draft.setFiles('font', [font]);
    else super.drop(files);
  }

  /** @override @param {Result} kept */
  async download(kept) {
    const [{ job, outputs: [output] }, ground] = [kept, kept.job.metadata?.studio?.extras?.ground];
    const word = this.#isStill && ground && output && await load(output.url, output.contentType);
    if (!word) return super.download(kept);
    const picture = plain(ground, ...sizeOf(word));
    picture.drawImage(word, 0, 0);
    save(addressOf(fileOf(picture.canvas, '')), `${fileNameOf(job)}.png`);
  }

  #word() {
    const { draft } = this;
    const box = make('textarea', { name: 'text', className: 'word', rows: 1, dir: 'auto', spellcheck: false, ariaLabel: 'Your word' });
    box.maxLength = draft.option('text')?.maxLength ?? 1000;
    box.oninput = () => draft.change(() => {
      draft.setValues('text', box.value);
      draft.setFiles('target', []);
    }, 'text');

    // It is never disabled, since typing is how one leaves a shape.
    return field(draft, ['word', 'text'], { label: 'Your word', hint: '' }, {
      element: box,
      sync() {
        if (box.value !== draft.shape.value('text')) box.value = draft.shape.value('text');
        box.rows = Math.min(4, box.value.split('\n').length);
        box.placeholder = draft.shape.file('target') ? 'Type to leave the shape' : 'Type here';
      },
    });
  }

  #font() {
    const { draft } = this;
    /** @type {[string, string][]} */
    const choices = [['', 'Inter']];
    const families = menu('Font', {
      choices,
      get: () => draft.files('font').length ? fontFile : draft.shape.value('fontFamily'),
      set: family => family !== fontFile && draft.change(() => {
        draft.setValues('fontFamily', family);
        draft.setFiles('font', []);
      }),
    });
    /** @type {string[]} */
    let installed = [];
    const sync = () => {
      const file = draft.files('font')[0];
      choices.splice(1, Infinity, ...installed.map(name => /** @type {[string, string]} */ ([name, name])));
      if (file) choices.push([fontFile, stem(file.name)]);
      families.sync();
    };
    /** @type {Promise<string[]>} */ (api.json('v1/fonts'))
      .then(names => installed = names.filter(name => name !== 'Inter'), () => {}).then(sync);
    const chooser = fileChooser({ name: 'font', ariaLabel: 'Use a font file' }, files => draft.setFiles('font', files.slice(0, 1)));
    return field(draft, ['font', 'fontFamily'], { hint: '' }, {
      element: make('div', 'row', families.element, make('label', { className: 'button', title: 'Use a font file' }, chooser,
        icon('upload'))),
      sync,
    });
  }

  #groundControl() {
    const kind = segmented('Ground', {
      choices: [['style', 'The style’s'], ['none', 'None'], ['color', 'Colour']],
      get: () => this.#ground.startsWith('#') ? 'color' : this.#ground,
      set: choice => this.#ground = choice === 'color' ? this.#color : choice,
    });
    const picker = make('input', { type: 'color', ariaLabel: 'Colour of the ground', onchange: () => this.#ground = picker.value });
    picker.oninput = () => this.#ground.startsWith('#') && this.stage.frame.style.setProperty('--ground', picker.value);
    return field(this.draft, ['ground', this.#isStill ? 'background' : 'transparent'], { hint: '' }, {
      element: make('div', 'row', kind.element, picker),
      sync: () => {
        const color = this.#ground.startsWith('#') ? this.#color = this.#ground : '';
        picker.value = this.#color;
        this.stage.frame.style.setProperty('--ground', color);
        kind.sync();
      },
    });
  }
}

/** @param {string} color @param {number} width @param {number} height */
function plain(color, width, height) {
  const context = newCanvas(width, height);
  context.fillStyle = color;
  context.fillRect(0, 0, width, height);
  return context;
}
