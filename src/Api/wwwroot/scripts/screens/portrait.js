import { segmented } from '../controls/choices.js';
import { fixed, group, when } from '../controls/field.js';
import { button, make, say } from '../dom.js';
import { isClip } from '../media.js';
import { Camera } from '../portrait/camera.js';
import { confirmLandmarks } from '../portrait/landmarks.js';
import { sampleOf } from '../service/samples.js';
import { byReference } from '../service/uploads.js';
import { Screen } from './screen.js';

/** What the live route leaves to jobs. */
const onlyForJobs = ['target', 'targetLandmarks', 'targetSegments', 'faces', 'quality', 'fps', 'format', 'outputs'];

/** A photo with landmarks to confirm, or the camera, painted live. */
export class PortraitScreen extends Screen {
  /** @type {Camera | null} */
  #camera = null;
  /** Why the camera did not start, which no setting can mend. @type {unknown} */
  #cameraFault = null;
  #pace = make('span', 'pace');
  /** When each frame of the last second was shown. @type {number[]} */
  #shownAt = [];
  #configurations = 0;

  /** @override @returns {Promise<Field[]>} */
  async firstFields() {
    const sitter = (await sampleOf('portrait')).filter(([name]) => name === 'target' || name === 'mode');
    return [['preset', 'oil'], ...sitter];
  }

  /** @override */
  layOut() {
    const { draft } = this;
    /** @param {'style' | 'target'} name */
    const landmarks = name => when(() => draft.files(name).length && !isClip(draft.files(name)[0]),
      fixed(button(`Check ${name === 'style' ? 'its' : 'the'} landmarks`, () => confirmLandmarks(draft, name),
        { icon: 'face', kind: 'wide' })));
    const shutter = button('Take a photo', () => this.#shoot(), { icon: 'camera', kind: 'primary' });
    this.dock.append(make('div', 'shutter', this.#pace, shutter));
    return [
      segmented('Sitter', {
        choices: [['photo', 'Photo'], ['camera', 'Live camera']],
        get: () => this.#camera ? 'camera' : 'photo',
        set: sitter => sitter === 'camera' ? this.#startCamera() : this.#leaveCamera(),
      }),
      ...this.example({ style: { label: 'Painted portrait' } }, landmarks('style')),
      when(() => !this.#camera, group(make('div', 'stack tight'), this.control('target', { label: 'Your photo or clip' }),
        landmarks('target'))),
      this.control('mode', {
        label: 'Paint',
        choices: { face: 'The face', full: 'Into the style', person: 'The person' },
        hint: 'Only the face, the face in the style’s own hair and clothes, or the whole sitter.',
      }),
      this.control('background', { label: 'Behind them' }),
      this.control('colors', { label: 'Colours', choices: { natural: 'Natural', style: 'The style’s', photo: 'The photo’s' }, hint: '' }),
      this.control('identity', { label: 'Likeness' }),
    ];
  }

  /** @override */
  refresh() {
    if (!this.#camera) return super.refresh();
    if (this.#cameraFault) return this.fail(this.#cameraFault);
    this.hold();
    this.#configure(this.#camera).catch(error => this.fail(error));
    this.update();
  }

  /** @override @param {import('../controls/field.js').ShownNote} [note] */
  promptFor(note) {
    if (!this.#camera || (note && note.field !== 'target')) return super.promptFor(note);
    return this.stage.media ? '' : 'Starting the camera…';
  }

  /** @override */
  close() {
    this.#stopCamera();
    super.close();
  }

  #startCamera() {
    const camera = this.#camera = new Camera({
      show: (canvas, faces) => this.#showFrame(canvas, faces),
      fail: error => this.fail(error),
    });
    this.element.classList.add('live');
    this.stage.clear();
    this.refresh();
    camera.start().catch(error => camera === this.#camera && this.fail(this.#cameraFault = error));
  }

  #stopCamera() {
    if (!this.#camera) return;
    this.#camera.stop();
    this.#camera = this.#cameraFault = null;
    this.element.classList.remove('live');
    this.stage.clear();
    this.hold();
    say(this.#pace, '');
  }

  #leaveCamera() {
    this.#stopCamera();
    this.refresh();
  }

  /** @param {Camera} camera */
  async #configure(camera) {
    const configuration = ++this.#configurations;
    if (this.draft.shape.needs.some(need => !onlyForJobs.includes(need.field ?? ''))) return;
    const fields = await byReference(this.draft.fields.filter(([name]) => !onlyForJobs.includes(name)));
    if (configuration === this.#configurations) camera.configure(Object.fromEntries(fields));
  }

  /** @param {HTMLCanvasElement} canvas @param {number} faces */
  #showFrame(canvas, faces) {
    const now = performance.now();
    this.#shownAt = [...this.#shownAt.filter(time => time > now - 1000), now];
    say(this.#pace, faces ? `Live, ${this.#shownAt.length} frames a second` : 'Looking for a face');
    const isNew = this.stage.media !== canvas || this.stage.frame.style.getPropertyValue('--width') !== String(canvas.width);
    if (isNew) this.update(() => this.stage.show(canvas, 'The camera, painted'));
  }

  #shoot() {
    if (!this.#camera?.isOn) return;
    const shot = this.#camera.shoot();
    this.#stopCamera();
    this.draft.setFiles('target', [shot]);
    confirmLandmarks(this.draft, 'target');
  }
}
