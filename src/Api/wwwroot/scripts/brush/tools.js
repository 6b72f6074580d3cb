import { button, make, newId } from '../dom.js';
import { colorOf, hexOf, nearest } from './pixels.js';

/** @typedef {'brush' | 'eraser' | 'fill' | 'picker'} Tool */
/** @typedef {{ name: string, color: number, face?: Element | null }} Label Without a face, its swatch shows its name. */

/** @type {[Tool, label: string, key: string][]} */
const kinds = [['brush', 'Brush', 'b'], ['eraser', 'Eraser', 'e'], ['fill', 'Fill an area', 'g'], ['picker', 'Pick a colour', 'i']];

// The brush's diameter, as a share of the picture's longer side when all of it is in view.
const leastWidth = 0.003, mostWidth = 0.3, widthSteps = 40;

const kind = 'quiet bare';

/** The brush's colour, tool and size. It sends `change`. */
export class Tools extends EventTarget {
  #swatches = make('div', { className: 'swatches', role: 'radiogroup', ariaLabel: 'What to paint' });
  #well = make('input', { type: 'color', value: '#c8431c', ariaLabel: 'Colour', title: 'Colour' });
  #soft = button('Soft edge', () => this.#change(() => this.isSoft = !this.isSoft), { icon: 'soft', kind });
  #size = make('input', { type: 'range', max: String(widthSteps), value: '25', ariaLabel: 'Brush width', title: 'Brush width' });
  #buttons = kinds.map(([tool, label]) => button(label, () => this.#change(() => this.tool = tool), { icon: tool, kind }));

  /** The only colours that are painted, or null for any. @type {Label[] | null} */
  palette = null;
  /** @type {Tool} */
  tool = 'brush';
  color = colorOf(this.#well.value);
  isSoft = false;

  /** @param {Element[]} actions */
  constructor(...actions) {
    super();
    this.#well.oninput = () => this.take(colorOf(this.#well.value));
    this.#size.oninput = () => this.#change();
    this.element = make('div', { className: 'tools', role: 'group', ariaLabel: 'Painting tools' },
      this.#swatches, make('div', 'row', this.#well, ...this.#buttons, this.#soft), make('div', 'row', this.#size, ...actions));
    this.element.addEventListener('keydown', event => event.ctrlKey || event.metaKey || event.altKey || this.type(event.key));
    this.#change();
  }

  get width() {
    return leastWidth * (mostWidth / leastWidth) ** (this.#size.valueAsNumber / widthSteps);
  }

  /** @param {Label[] | null} palette @param {number} ground Painting it on itself would show nothing, so another colour is taken. */
  offer(palette, ground) {
    if (palette === this.palette) return;
    this.palette = palette;
    const group = newId();
    this.#swatches.replaceChildren(...(palette ?? []).map(({ name, color, face }) => {
      const radio = make('input', { type: 'radio', name: group, value: String(color), ariaLabel: name, onclick: () => this.take(color) });
      const swatch = make('label', { className: face ? 'swatch' : 'swatch named', title: name }, radio, face ?? make('span', {}, name));
      swatch.style.setProperty('--label', hexOf(color));
      return swatch;
    }));
    const others = palette?.filter(({ color }) => color !== ground) ?? [];
    this.#change(() => this.color = (others.find(({ color }) => color === this.color) ?? others[0])?.color ?? this.color);
  }

  /** Goes on with this colour, or with the palette's nearest. @param {number} color */
  take(color) {
    this.#change(() => {
      this.color = this.palette?.length ? nearest(this.palette.map(label => label.color), color) : colorOf(hexOf(color));
      if (this.tool !== 'fill') this.tool = 'brush';
    });
  }

  /** A letter picks a tool, and the brackets change the width. @param {string} key */
  type(key) {
    const [tool] = kinds.find(([, , letter]) => letter === key) ?? [];
    if (tool) this.#change(() => this.tool = tool);
    if (key === '[' || key === ']') this.#change(() => this.#size.valueAsNumber += key === '[' ? -2 : 2);
  }

  /** @param {() => unknown} [change] */
  #change(change) {
    change?.();
    this.#well.hidden = this.#soft.hidden = Boolean(this.palette);
    this.#well.value = hexOf(this.color).slice(0, 7);
    this.#soft.ariaPressed = String(this.isSoft);
    kinds.forEach(([tool], i) => this.#buttons[i]?.setAttribute('aria-pressed', String(tool === this.tool)));
    for (const radio of this.#swatches.querySelectorAll('input')) radio.checked = radio.value === String(this.color);
    this.dispatchEvent(new Event('change'));
  }
}
