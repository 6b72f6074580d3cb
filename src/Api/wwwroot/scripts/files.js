import { hint, make, picture, title } from './dom.js';

/** A tile that takes one input's files by click, keyboard or drop. A repeating input adds to what it has. */
export function fileControl(input, changed) {
  let files = [];
  let standIn = '';
  const chooser = make('input', { type: 'file', className: 'unseen', name: input.name, multiple: input.repeats, ariaLabel: title(input.name) });
  const frame = make('label', { className: 'frame' }, chooser);
  const clear = make('button', { type: 'button', className: 'plain', ariaLabel: `Clear ${title(input.name)}`, onclick: () => choose([]) }, 'Clear');
  const heading = make('h3', {}, make('span', {}, title(input.name)), clear);

  function show() {
    const previews = files.slice(0, 3).map(file => picture(file, file.name));
    const note = files.length > 3 ? `+${files.length - 3}` : files.length ? '' : standIn || `Drop or choose ${input.repeats ? 'files' : 'a file'}`;
    [...frame.children].filter(child => child !== chooser).forEach(child => child.remove());
    frame.append(...previews, ...note ? [make('span', {}, note)] : []);
    frame.classList.toggle('empty', !files.length);
    clear.hidden = !files.length;
  }

  function choose(chosen) {
    files = chosen;
    chooser.value = '';
    show();
    changed(input);
  }

  const add = list => list.length && choose(input.repeats ? [...files, ...list] : [list[0]]);
  chooser.onchange = () => add([...chooser.files]);
  frame.ondragover = event => { event.preventDefault(); frame.classList.add('over'); };
  frame.ondragleave = () => frame.classList.remove('over');
  frame.ondrop = event => { event.preventDefault(); frame.classList.remove('over'); add([...event.dataTransfer.files]); };
  show();

  return {
    element: make('div', { className: 'tile' }, heading, frame, hint(input.description)),
    heading,
    get: () => files,
    set: values => { files = values; show(); },
    /** Says what serves in place of a file, such as a preset. */
    standIn: text => { if (text !== standIn) { standIn = text; show(); } },
  };
}
