import { segmented } from '../controls/choices.js';
import { field } from '../controls/field.js';
import { make } from '../dom.js';
import { fileOf, newCanvas } from '../media.js';

const coloredName = 'ground.png';

/** What lies behind a word. A still is laid on its colour by the page; the service sets an animation into a background of that colour. */
export class Ground {
  #draft;
  #frame;
  #isStill;
  #lastColor = '#1f3a5f';

  /** @param {import('../draft/draft.js').Draft} draft @param {HTMLElement} frame Shows the colour behind the result. */
  constructor(draft, frame) {
    this.#draft = draft;
    this.#frame = frame;
    this.#isStill = !draft.input('background');
  }

  get isColored() {
    const { shape, extras } = this.#draft;
    return Boolean(extras.ground) && (this.#isStill ? this.#isCleared : shape.file('background')?.name === coloredName);
  }

  /** The user's own clip or photo behind an animation. */
  get footage() {
    return this.isColored ? undefined : this.#draft.shape.file('background');
  }

  /** `style`, `none`, or a colour. */
  get value() {
    if (this.isColored) return this.#draft.extras.ground ?? '';
    return this.#isCleared ? 'none' : 'style';
  }

  set value(ground) {
    const draft = this.#draft;
    const color = ground.startsWith('#') ? ground : '';
    if (ground === this.value && !this.footage) return;
    draft.change(() => {
      draft.setPart('extras', color ? { ground: color } : undefined);
      if (this.#isStill) return draft.setValues('background', ground === 'style' ? '' : 'transparent');
      draft.setValues('transparent', String(ground === 'none'));
      draft.setValues('blend', color && 'matte');
      draft.setValues('position');
      draft.setFiles('background', color ? [fileOf(plain(color, 160, 90).canvas, coloredName)] : []);
    });
  }

  get #isCleared() {
    const { shape } = this.#draft;
    if (!this.#isStill) return shape.value('transparent') === 'true';
    return shape.value('background') === 'transparent' || shape.isBarred('background', 'style');
  }

  control() {
    const kind = segmented('Ground', {
      choices: [['style', 'The style’s'], ['none', 'None'], ['color', 'Colour']],
      get: () => this.footage ? '' : this.value.replace(/^#.*/, 'color'),
      set: choice => this.value = choice === 'color' ? this.#lastColor : choice,
      isBarred: choice => this.#draft.shape.isBarred('background', choice),
    });
    const picker = make('input', { type: 'color', ariaLabel: 'Colour of the ground', onchange: () => this.value = picker.value });
    picker.oninput = () => this.isColored && this.#frame.style.setProperty('--ground', picker.value);
    return field(this.#draft, ['ground', this.#isStill ? 'background' : 'transparent'], { hint: '' }, {
      element: make('div', 'row', kind.element, picker),
      sync: () => {
        if (this.isColored) this.#lastColor = this.value;
        picker.value = this.#lastColor;
        this.#frame.style.setProperty('--ground', this.isColored ? this.value : '');
        kind.sync();
      },
    });
  }
}

/** @param {string} color @param {number} width @param {number} height */
export function plain(color, width, height) {
  const context = newCanvas(width, height);
  context.fillStyle = color;
  context.fillRect(0, 0, width, height);
  return context;
}
