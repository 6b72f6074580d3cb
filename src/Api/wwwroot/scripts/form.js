import { byId, make } from './dom.js';
import { fileControl } from './files.js';
import { editLandmarks } from './landmarks.js';
import { optionControl } from './options.js';

const analogyInputs = ['source', 'style', 'target'];
const mainOptions = ['text', 'preset', 'mode', 'weight', 'frame', 'quality'];

/** One method's form, built from its entry in /v1/methods. It keeps its values while another method is shown. */
export class MethodForm {
  #controls = new Map();
  #changed;

  constructor(method, changed) {
    this.method = method;
    this.#changed = changed;
    this.resultFrame = make('div', { className: 'frame' });
    for (const input of method.inputs) this.#controls.set(input.name, fileControl(input, input => this.#fileChosen(input)));
    for (const option of method.options) this.#controls.set(option.name, optionControl(option));
    for (const name of analogyInputs.filter(name => this.#controls.has(`${name}Landmarks`))) this.#offerLandmarks(name);
    this.clearResult();
  }

  get fields() {
    return [...this.#controls].flatMap(([name, control]) => control.get().map(value => [name, value]));
  }

  set fields(fields) {
    for (const [name, control] of this.#controls) control.set(fields.filter(field => field[0] === name).map(field => field[1]));
    this.refresh();
  }

  first(name) {
    return this.#controls.get(name)?.get()[0];
  }

  /** The result's file extension, as far as the form tells. */
  get format() {
    const isClip = this.fields.some(([, value]) => value instanceof File && value.type.startsWith('video/'));
    return this.first('format') ?? this.method.options.find(option => option.name === 'format')?.default ?? (isClip ? 'mp4' : 'png');
  }

  show() {
    const elements = names => names.map(name => this.#controls.get(name)?.element).filter(Boolean);
    const sign = (text, className = '') => make('span', { className: `sign ${className}`, ariaHidden: 'true' }, text);
    const [source] = elements(['source']);
    const result = make('div', { className: 'tile' }, make('h3', {}, 'Result'), this.resultFrame);
    byId('summary').textContent = this.method.summary;
    byId('analogy').replaceChildren(...source ? [source, sign(':')] : [], ...elements(['style']), sign('::', 'as'), ...elements(['target']), sign(':'), result);
    byId('main-options').replaceChildren(...elements(mainOptions));
    const others = [...this.method.options, ...this.method.inputs].map(field => field.name);
    byId('more-options').replaceChildren(...elements(others.filter(name => !mainOptions.includes(name) && !analogyInputs.includes(name))));
    this.refresh();
  }

  refresh() {
    const [preset, text] = [this.first('preset'), this.first('text')];
    for (const input of this.method.inputs) {
      const standIn = input.partOfStyle ? preset && `Preset “${preset}”` : input.name === 'target' && text && `“${text}”`;
      this.#controls.get(input.name).standIn(standIn || '');
    }
    this.#changed();
  }

  clearResult() {
    this.resultFrame.replaceChildren(make('span', {}, 'The result appears here'));
  }

  /** Marks the field that the service refused, or none. */
  blame(name) {
    for (const [field, { element }] of this.#controls) {
      const control = element.querySelector('.frame, input, select, textarea');
      control.ariaInvalid = field === name ? 'true' : null;
      if (field === name) {
        byId('more').open ||= byId('more').contains(element);
        control.focus();
      }
    }
  }

  // Landmarks belong to the picture that they were made for.
  #fileChosen(input) {
    this.#controls.get(`${input.name}Landmarks`)?.set([]);
    if (input.partOfStyle && this.first(input.name)) this.#controls.get('preset')?.set([]);
    this.refresh();
  }

  #offerLandmarks(name) {
    const landmarks = this.#controls.get(`${name}Landmarks`);
    const edit = async () => {
      const corrected = await editLandmarks(this.method, name, this.first(name), landmarks.get()[0]);
      if (corrected) landmarks.set([corrected]);
      this.refresh();
    };
    this.#controls.get(name).heading.append(make('button', { type: 'button', className: 'plain', id: `${name}-landmarks`, onclick: edit }, 'Landmarks'));
  }
}
