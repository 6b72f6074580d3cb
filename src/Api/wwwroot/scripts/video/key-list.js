import { field } from '../controls/field.js';
import { picture } from '../controls/files.js';
import { button, fileChooser, make, onDrop } from '../dom.js';
import { icon } from '../icons.js';
import { keysOf, setKeys } from './keys.js';

/**
 * The keys, each with a frame number that can be mended, and the frames that are worth painting next.
 * @param {import('../draft/draft.js').Draft} draft
 * @param {object} screen
 * @param {() => Advice[]} screen.advice
 * @param {(frame: number) => Promise<Element | null>} screen.pictureOf
 * @param {(frame: number) => void} screen.go
 * @param {(frame: number) => void} screen.retouch
 * @param {(files: File[]) => void} screen.add
 */
export function keyList(draft, screen) {
  const [keyRows, adviceRows] = [make('ul', 'keys'), make('ul', 'keys advice')];
  const chooser = fileChooser({ name: 'style', multiple: true, ariaLabel: 'Choose painted frames' }, screen.add);
  const element = make('div', 'files', keyRows, adviceRows,
    make('label', 'adder', chooser, icon('plus'), make('span', {}, 'Drop or choose')));
  onDrop(element, screen.add);

  /** @param {HTMLElement} face @param {string} label @param {() => void} onclick */
  const pick = (face, label, onclick) => make('button', { type: 'button', className: 'pick', ariaLabel: label, onclick }, face);

  /**
   * A number counts as it is typed and the rows stay in their order, so nothing moves under the next click.
   * @param {File} file @param {number} index
   */
  function keyRow(file, index) {
    const frame = () => keysOf(draft)[index]?.frame ?? 0;
    const number = make('input', { type: 'text', name: 'frame', inputMode: 'numeric', ariaLabel: `Frame of ${file.name}` });
    number.oninput = () => /^\s*\d{1,9}\s*$/.test(number.value)
      && draft.change(() => draft.setValues('frame', ...draft.values('frame').with(index, String(Number(number.value)))), `frame ${index}`);
    number.onblur = () => number.value = String(frame());
    const remove = () => {
      setKeys(draft, keysOf(draft).toSpliced(index, 1));
      chooser.focus();
    };
    const kind = 'quiet bare';
    return make('li', {}, pick(picture(file), `Go to ${file.name}`, () => screen.go(frame())),
      make('small', { title: file.name }, file.name), number,
      button(`Retouch ${file.name}`, () => screen.retouch(frame()), { icon: 'brush', kind }),
      button(`Remove ${file.name}`, remove, { icon: 'close', kind }));
  }

  /** One at a time, so that the frame on the stage need not wait for them all. @type {Promise<unknown>} */
  let pictures = Promise.resolve();

  /** @param {Advice} advice */
  function adviceRow({ frame, kind, words }) {
    const face = make('span', 'picture');
    pictures = pictures.then(async () => face.isConnected && face.append(await screen.pictureOf(frame) ?? '')).catch(() => {});
    return make('li', { className: kind, onclick: () => screen.go(frame) }, pick(face, `Go to frame ${frame}`, () => screen.go(frame)),
      make('span', {}, make('b', {}, `Frame ${frame}`), make('small', {}, words)));
  }

  /** @type {{ files?: File[], frames?: string, advice?: string }} */
  let shown = {};
  const hint = 'Frames that you have painted. Pick one on the timeline and paint on it, here or in another program.';
  return field(draft, ['style', 'frame', 'firstFrame', 'earlierJob'], { label: 'Keys', hint }, {
    element,
    sync() {
      const now = { files: draft.files('style'), frames: draft.values('frame').join(), advice: JSON.stringify(screen.advice()) };
      const hasNewFiles = now.files.length !== keyRows.childElementCount || now.files.some((file, i) => file !== shown.files?.[i]);
      if (hasNewFiles) keyRows.replaceChildren(...now.files.map(keyRow));
      if (hasNewFiles || now.frames !== shown.frames) {
        keyRows.querySelectorAll('input').forEach((number, i) => number.value = draft.values('frame')[i] ?? '');
      }
      if (now.advice !== shown.advice) adviceRows.replaceChildren(...screen.advice().slice(0, 8).map(adviceRow));
      shown = now;
    },
  });
}
