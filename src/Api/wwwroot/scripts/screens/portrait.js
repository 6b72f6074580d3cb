import { StudioCamera } from '../camera/studio-camera.js';
import { segmented } from '../controls/choices.js';
import { group, when } from '../controls/field.js';
import { make } from '../dom.js';
import { isClip } from '../media.js';
import { checkLandmarks, landmarksField } from '../portrait/landmarks.js';
import { partsField } from '../portrait/parts.js';
import { sampleOf } from '../service/samples.js';
import { verified } from '../service/uploads.js';
import { Screen } from './screen.js';

/** What the live route leaves to jobs. */
const onlyForJobs = ['target', 'targetLandmarks', 'targetSegments', 'faces', 'quality', 'start', 'end', 'fps', 'format', 'outputs'];

/** A photo with landmarks and parts to correct, or the camera, painted live. */
export class PortraitScreen extends Screen {
  #camera = new StudioCamera({
    show: canvas => this.#showFrame(canvas),
    fail: error => this.fail(error),
    take: file => this.#take(file),
  });

  /** @override @returns {Promise<Field[]>} */
  async firstFields() {
    const sitter = (await sampleOf('portrait')).filter(([name]) => name === 'target' || name === 'mode');
    return [['preset', 'oil'], ...sitter];
  }

  /** @override */
  layOut() {
    const { draft } = this;
    /** @param {'style' | 'target'} side */
    const corrections = side => when(() => draft.files(side).length && !isClip(draft.files(side)[0]),
      group(make('div', 'stack tight'), landmarksField(draft, side), partsField(draft, side)));
    this.dock.append(this.#camera.element);
    return [
      segmented('Sitter', {
        choices: [['photo', 'Photo'], ['camera', 'Live camera']],
        get: () => this.#camera.isOn ? 'camera' : 'photo',
        set: sitter => sitter === 'camera' ? this.#startCamera() : this.#leaveCamera(),
      }),
      ...this.example({ style: { label: 'Painted portrait' } }, corrections('style')),
      when(() => !this.#camera.isOn,
        group(make('div', 'stack tight'), this.control('target', { label: 'Your photo or clip', hint: '' }), corrections('target'))),
      this.control('mode', {
        label: 'Paint',
        choices: { face: 'The face', full: 'Into the style', person: 'The person' },
        hint: 'Only the face, the face in the style’s own hair and clothes, or the whole sitter.',
      }),
      this.control('background', {
        label: 'Behind them',
        choices: { style: 'The style’s ground', scene: 'The scene, painted', photo: 'The scene, unpainted', transparent: 'Nothing' },
        hint: '',
      }),
      this.control('colors', { label: 'Colours', choices: { natural: 'Natural', style: 'The style’s', photo: 'The photo’s' }, hint: '' }),
      this.control('identity', { label: 'Likeness', hint: 'Lower leans to the painter’s model. Higher has less of the brushwork.' }),
      when(() => !this.#camera.isOn, this.control('format', { label: 'Save as', hint: '' })),
    ];
  }

  /** @override */
  refresh() {
    if (!this.#camera.isOn) return super.refresh();
    if (this.#camera.fault) return this.fail(this.#camera.fault);
    this.hold();
    const fields = this.draft.fields.filter(([name]) => !onlyForJobs.includes(name));
    const isReady = this.draft.shape.needs.every(need => onlyForJobs.includes(need.field ?? ''));
    if (isReady) this.#camera.configure(async () => Object.fromEntries(await verified(fields)));
    this.update();
  }

  /** @override @param {import('../controls/field.js').ShownNote} [note] */
  promptFor(note) {
    if (!this.#camera.isOn || (note && note.field !== 'target')) return super.promptFor(note);
    return this.stage.media ? '' : 'Starting the camera…';
  }

  /** @override @param {File[]} files */
  drop(files) {
    this.#stopCamera();
    super.drop(files);
  }

  /** @override */
  close() {
    this.#stopCamera();
    super.close();
  }

  #startCamera() {
    this.#camera.start();
    this.element.classList.add('live');
    this.stage.clear();
    this.refresh();
  }

  #stopCamera() {
    if (!this.#camera.isOn) return;
    this.#camera.stop();
    this.element.classList.remove('live');
    this.stage.clear();
    this.hold();
  }

  #leaveCamera() {
    this.#stopCamera();
    this.refresh();
  }

  /** @param {HTMLCanvasElement} canvas */
  #showFrame(canvas) {
    const isNew = this.stage.media !== canvas || this.stage.frame.style.getPropertyValue('--width') !== String(canvas.width);
    if (isNew) this.update(() => this.stage.show(canvas, 'The camera, painted'));
  }

  /** @param {File} file A photo or a clip. */
  #take(file) {
    this.drop([file]);
    if (this.isOpen && !isClip(file)) checkLandmarks(this.draft, 'target');
  }
}
