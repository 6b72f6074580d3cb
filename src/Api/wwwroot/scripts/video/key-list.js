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
 * @param {(files: File[]) => void} screen.add
 */
export function keyList(draft, screen) {
  const [keyRows, adviceRows] = [make('ul', 'keys'), make('ul', 'keys advice')];
  const chooser = fileChooser({ name: 'style', multiple: true, ariaLabel: 'Choose painted frames' }, screen.add);
  const element = make('div', 'files', keyRows, adviceRows,
    make('label', 'adder', chooser, icon('plus'), make('span', {}, 'Drop or choose')));
  onDrop(element, screen.add);

  /** @param {number} frame @param {HTMLElement} face */
  const goTo = (frame, face) =>
    make('button', { type: 'button', className: 'pick', ariaLabel: `Go to frame ${frame}`, onclick: () => screen.go(frame) }, face);

  /** @param {import('./keys.js').Key} key @param {number} index */
  function keyRow({ file, frame }, index) {
    const number = make('input', { type: 'text', inputMode: 'numeric', value: String(frame), ariaLabel: `Frame of ${file.name}` });
    number.onchange = () => /^\s*\d{1,9}\s*$/.test(number.value)
      ? setKeys(draft, keysOf(draft).with(index, { file, frame: Number(number.value) }))
      : number.value = String(frame);
    const remove = () => {
      setKeys(draft, keysOf(draft).toSpliced(index, 1));
      chooser.focus();
    };
    return make('li', {}, goTo(frame, picture(file)), make('small', { title: file.name }, file.name), number,
      button(`Remove ${file.name}`, remove, { icon: 'close', kind: 'quiet bare' }));
  }

  /** One at a time, so that the frame on the stage need not wait for them all. @type {Promise<unknown>} */
  let pictures = Promise.resolve();

  /** @param {Advice} advice */
  function adviceRow({ frame, kind, words }) {
    const face = make('span', 'picture');
    pictures = pictures.then(async () => face.isConnected && face.append(await screen.pictureOf(frame) ?? '')).catch(() => {});
    return make('li', { className: kind, onclick: () => screen.go(frame) }, goTo(frame, face),
      make('span', {}, make('b', {}, `Frame ${frame}`), make('small', {}, words)));
  }

  /** @type {{ files?: File[], frames?: string, advice?: string }} */
  let shown = {};
  const hint = 'Frames that you have painted. Pick one on the timeline, download it, paint over it and bring it back.';
  return field(draft, ['style', 'frame', 'firstFrame', 'earlierJob'], { label: 'Keys', hint }, {
    element,
    sync() {
      const now = { files: draft.files('style'), frames: draft.values('frame').join(), advice: JSON.stringify(screen.advice()) };
      if (now.files !== shown.files || now.frames !== shown.frames) keyRows.replaceChildren(...keysOf(draft).map(keyRow));
      if (now.advice !== shown.advice) adviceRows.replaceChildren(...screen.advice().slice(0, 8).map(adviceRow));
      shown = now;
    },
  });
}
