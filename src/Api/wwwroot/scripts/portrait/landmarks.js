import { correctionField } from '../brush/correction.js';
import { follow } from '../brush/dialog.js';
import { undoButtons } from '../controls/undo.js';
import { button, make, say, showDialog } from '../dom.js';
import { readable } from '../draft/shelf.js';
import { addressOf, sizeOf, view } from '../media.js';
import * as api from '../service/api.js';
import { withUpload } from '../service/uploads.js';
import { Stage } from '../stage/stage.js';
import { boundsOf, firstOfFace, format, parse, pointsInFace } from './faces.js';
import { find } from './found.js';
import { Points } from './points.js';

/** @typedef {import('./found.js').Draft} Draft */
/** @typedef {import('./found.js').Side} Side */

const help = 'Drag a point to mend it, or drag between the points to move them all. N and P pick a point, and the arrows move it.';

/** @param {Draft} draft @param {Side} side */
export function landmarksField(draft, side) {
  const [label, noun] = side === 'style' ? ['Its landmarks', 'its landmarks'] : ['Landmarks', 'the landmarks'];
  return correctionField(draft, `${side}Landmarks`, { label },
    { noun, verbs: ['Check', 'Correct'], icon: 'face', open: () => checkLandmarks(draft, side) });
}

/**
 * Shows the landmarks of the draft's style or target. Each move goes into the draft, and what is left untouched does not.
 * @param {Draft} draft @param {Side} side
 */
export function checkLandmarks(draft, side) {
  const [picture] = draft.files(side);
  if (picture) showDialog('Check the landmarks', 'workbench landmarks', close => new Editor(draft, side, picture, close).parts);
}

class Editor {
  #draft;
  #side;
  #picture;
  #close;
  #stage = new Stage();
  #status = make('p', { role: 'status' });
  #points = new Points(this.#stage, { moved: (points, gesture) => this.#store(points, gesture), say: words => say(this.#status, words) });
  #steps;
  #next = button('Next face', () => this.#points.closeIn(firstOfFace(this.#points.picked) + pointsInFace), { icon: 'face', kind: 'quiet' });
  #omit = button('Leave out', () => this.#leaveOut(), { icon: 'trash', kind: 'quiet' });
  #reset = button('Reset', () => this.#draft.setFiles(this.#name, []), { icon: 'target', kind: 'quiet' });
  /** @type {Promise<Point> | undefined} */
  #size;
  /** @type {Promise<{ points: Point[], isGuess: boolean }> | undefined} */
  #found;
  /** The file whose points are shown. Null until there are any. @type {File | undefined | null} */
  #shown = null;
  #isGuess = false;

  /** @param {Draft} draft @param {Side} side @param {File} picture @param {() => void} close */
  constructor(draft, side, picture, close) {
    this.#draft = draft;
    this.#side = side;
    this.#picture = picture;
    this.#close = close;
    this.#steps = undoButtons(draft);
    const confirm = button('Confirm', () => {
      if (this.#isGuess) this.#store(this.#points.points);
      close();
    }, { icon: 'check', kind: 'primary' });
    this.parts = [
      this.#stage.view,
      make('div', 'tools', make('div', 'row', this.#next, this.#omit), make('div', 'row', this.#steps.element, this.#reset)),
      make('div', 'heading', make('div', {}, this.#status, make('small', {}, help)), confirm),
    ];
    this.#showTools();
    follow(draft, this.#stage.view, () => this.#sync().catch(error => this.#stage.prompt(api.noteOf(error).message)));
  }

  get #name() {
    return `${this.#side}Landmarks`;
  }

  async #sync() {
    const [file] = this.#draft.files(this.#name);
    if (this.#draft.files(this.#side)[0] !== this.#picture) return this.#close();
    this.#showTools();
    if (file === this.#shown) return;
    const size = await (this.#size ??= this.#lay());
    const given = file ? parse(await (await readable(file)).text()) : [];
    if (!given.length) say(this.#status, 'Finding the face…');
    const { points, isGuess } = given.length ? { points: given, isGuess: false } : await (this.#found ??= this.#find(size));
    if (file !== this.#draft.files(this.#name)[0]) return;

    const isFirst = this.#shown === null;
    [this.#shown, this.#isGuess] = [file, isGuess];
    this.#points.show(points, size);
    const faces = points.length / pointsInFace;
    const question = `Do the points lie on ${faces > 1 ? `the ${faces} faces` : 'the face'}?`;
    say(this.#status, isGuess ? 'No face was found. Move these points into place.' : question);
    this.#showTools();
    if (!isFirst) return;
    this.#points.closeIn(0);
    this.#points.zoom.surface.focus();
  }

  #showTools() {
    this.#steps.sync();
    this.#next.hidden = this.#omit.hidden = this.#points.points.length <= pointsInFace;
    this.#reset.ariaDisabled = String(!this.#draft.files(this.#name).length);
  }

  /**
   * Shows the picture, and gives its size. One that the browser cannot decode is a thumbnail, of another size.
   * @returns {Promise<Point>}
   */
  async #lay() {
    const image = await view(this.#picture, 2048);
    if (!image) throw new Error(`${this.#picture.name} cannot be read as a picture.`);
    this.#stage.show(image, 'The picture');
    if (image.src === addressOf(this.#picture)) return sizeOf(image);
    /** @type {{ width: number, height: number }} */
    const { width, height } = await api.patiently(() => withUpload(this.#picture, id => api.json(`v1/files/${id}`)));
    return [width, height];
  }

  /** Where no face is found, the sample's in the middle of the picture is something to start from. @param {Point} size */
  async #find([width, height]) {
    try {
      return { points: parse(await (await api.patiently(() => find(this.#draft, this.#side, 'landmarks'))).text()), isGuess: false };
    } catch (error) {
      if (!api.noteOf(error).message.startsWith('no face')) throw error;
    }
    const face = parse(await (await api.blob('samples/portrait/targetLandmarks.txt')).text());
    const { x, y, side } = boundsOf(face);
    const scale = Math.min(width, height) / 2 / side;
    /** @type {Point[]} */
    const points = face.map(point => [width / 2 + (point[0] - x) * scale, height / 2 + (point[1] - y) * scale]);
    return { points, isGuess: true };
  }

  #leaveOut() {
    const first = firstOfFace(this.#points.picked);
    this.#points.show(this.#points.points.toSpliced(first, pointsInFace));
    this.#points.closeIn(first);
    this.#store(this.#points.points);
  }

  /** @param {Point[]} points @param {string} [gesture] */
  #store(points, gesture) {
    const file = this.#shown = new File([format(points)], `${this.#name}.txt`, { type: 'text/plain' });
    this.#isGuess = false;
    this.#draft.change(() => this.#draft.setFiles(this.#name, [file]), gesture);
  }
}
