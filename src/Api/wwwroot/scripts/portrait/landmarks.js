import { arrows, button, make, onDrag, showDialog } from '../dom.js';
import { shape } from '../icons.js';
import { addressOf, load, sizeOf } from '../media.js';
import * as api from '../service/api.js';
import { previewFile } from '../service/jobs.js';

const pointsInFace = 68;

/** The jaw, brows, nose, eyes and lips of iBUG 300-W, as first point, count, and whether the line closes. */
const features = /** @type {const} */ ([[0, 17, false], [17, 5, false], [22, 5, false], [27, 4, false], [31, 5, false], [36, 6, true],
  [42, 6, true], [48, 12, true], [60, 8, true]]);

/** @param {string} text @returns {Point[]} */
const parse = text => text.split(/\r?\n/).map(line => line.replace(/#.*/, '').trim().split(/[\s,;]+/).map(Number))
  .flatMap(([x = NaN, y = NaN, more]) => Number.isFinite(x + y) && more === undefined ? [[x, y]] : []);

/**
 * Shows the landmarks of the draft's style or target, and puts them in the draft once they are confirmed.
 * @param {import('../draft/draft.js').Draft} draft @param {'style' | 'target'} name
 */
export async function confirmLandmarks(draft, name) {
  const [file, known] = [draft.files(name)[0], draft.files(`${name}Landmarks`)[0]];
  if (!file) return;
  const board = make('div', 'board');
  const status = make('p', { role: 'status' }, 'Finding the face…');
  /** @type {Point[]} */
  let points = [];
  let isConfirmed = false;
  const confirm = button('Confirm', () => {}, { icon: 'check', kind: 'primary' });
  confirm.disabled = true;
  const closed = showDialog('Check the landmarks', 'landmarks', close => {
    confirm.onclick = () => {
      isConfirmed = true;
      close();
    };
    const help = 'Drag a point to mend it, or drag beside the points to move them all. '
      + 'By keyboard, N and P pick a point and the arrows move it.';
    return [board, make('small', {}, help), make('div', 'heading', status, confirm)];
  });

  const image = await load(addressOf(file), 'image/');
  if (image) {
    let message = '';
    points = known ? parse(await known.text()) : [];
    if (!points.length || points.length % pointsInFace) {
      points = await detect(draft, name, file).catch(error => {
        const note = api.noteOf(error);
        message = note.message.startsWith('no face') ? 'No face was found. Move these points into place.' : note.message;
        return guess(sizeOf(image));
      });
    }
    const editor = edit(image, points, words => status.textContent = words);
    board.append(editor);
    status.textContent = message || `Do the points lie on the ${points.length > pointsInFace ? 'faces' : 'face'}?`;
    confirm.disabled = false;
    editor.focus();
  } else {
    status.textContent = 'This browser cannot show the picture. Convert it to JPEG or PNG to correct its landmarks.';
  }

  await closed;
  const text = points.map(point => `${point.map(value => value.toFixed(1)).join(' ')}\n`).join('');
  if (isConfirmed && draft.files(name)[0] === file) {
    draft.setFiles(`${name}Landmarks`, [new File([text], `${name}Landmarks.txt`, { type: 'text/plain' })]);
  }
}

/** @param {import('../draft/draft.js').Draft} draft @param {string} name @param {File} file */
async function detect(draft, name, file) {
  const faces = name === 'style' ? '1' : draft.values('faces')[0] ?? '';
  const found = await previewFile(draft.method.name, [
    ['preset', draft.option('preset')?.choices?.[0] ?? ''],
    ['target', file],
    ['quality', 'draft'],
    ['faces', faces],
    ['format', 'jpeg'],
    ['outputs', 'landmarks'],
  ], 'landmarks');
  return parse(await found.text());
}

/** The sample's face in the middle of the picture is something to start from. @param {Point} size @returns {Promise<Point[]>} */
async function guess([width, height]) {
  const face = parse(await (await api.blob('samples/portrait/targetLandmarks.txt')).text());
  const { x, y, side } = boundsOf(face);
  const scale = Math.min(width, height) / 2 / side;
  return face.map(point => [width / 2 + (point[0] - x) * scale, height / 2 + (point[1] - y) * scale]);
}

/** The middle and the side of a square around points. @param {Point[]} points */
function boundsOf(points) {
  const [xs, ys] = [points.map(point => point[0]), points.map(point => point[1])];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { x: (left + right) / 2, y: (top + bottom) / 2, side: Math.max(right - left, bottom - top) };
}

/**
 * Moves `points` in place.
 * @param {HTMLImageElement | HTMLVideoElement} image
 * @param {Point[]} points
 * @param {(words: string) => void} say
 */
function edit(image, points, say) {
  const [[width, height], { x, y, side }] = [sizeOf(image), boundsOf(points)];
  const radius = boundsOf(points.slice(0, pointsInFace)).side / 90;
  const lines = shape('path', { 'stroke-width': radius / 2.5 });
  const circles = points.map(() => shape('circle', { 'r': radius, 'stroke-width': radius / 3 }));
  const [left, top] = [Math.max(0, x - 0.8 * side), Math.max(0, y - 0.85 * side)];
  const svg = shape('svg', {
    'viewBox': [left, top, Math.min(width - left, 1.6 * side), Math.min(height - top, 1.6 * side)].join(' '),
    'tabindex': 0,
    'role': 'application',
    'aria-label': 'Landmarks',
  }, shape('image', { href: image.src, x: -0.5, y: -0.5, width, height }), lines, ...circles);
  let picked = 0;

  /** @param {number[]} indices @param {Point} by */
  function move(indices, [dx, dy]) {
    points.forEach((point, i) => {
      if (indices.includes(i)) point.splice(0, 2, point[0] + dx, point[1] + dy);
      circles[i]?.setAttribute('cx', String(point[0]));
      circles[i]?.setAttribute('cy', String(point[1]));
      circles[i]?.classList.toggle('picked', i === picked);
    });
    const faces = Array.from({ length: points.length / pointsInFace }, (_, i) => points.slice(i * pointsInFace));
    lines.setAttribute('d', faces.flatMap(face =>
      features.map(([first, count, closes]) => `M${face.slice(first, first + count).join(' ')}${closes ? 'z' : ''}`)).join(''));
    say(`Point ${picked + 1} of ${points.length} is at ${points[picked]?.map(Math.round).join(', ')}`);
  }

  /** @param {PointerEvent} event */
  const place = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  let dragged = { at: new DOMPoint(), indices: [0] };
  onDrag(svg, {
    start(event) {
      const at = place(event);
      const distances = points.map(([x, y]) => Math.hypot(x - at.x, y - at.y));
      const nearest = Math.min(...distances);
      picked = distances.indexOf(nearest);
      const face = [...points.keys()].filter(i => Math.floor(i / pointsInFace) === Math.floor(picked / pointsInFace));
      dragged = { at, indices: nearest < (event.pointerType === 'touch' ? 8 : 4) * radius ? [picked] : face };
    },
    move(event) {
      const at = place(event);
      move(dragged.indices, [at.x - dragged.at.x, at.y - dragged.at.y]);
      dragged.at = at;
    },
  });
  svg.onkeydown = event => {
    const [turn, arrow] = [{ n: 1, p: points.length - 1 }[event.key.toLowerCase()], arrows[event.key]];
    if (!turn && !arrow) return;
    event.preventDefault();
    picked = (picked + (turn ?? 0)) % points.length;
    const step = event.shiftKey ? 10 : 1;
    move([picked], arrow ? [step * arrow[0], step * arrow[1]] : [0, 0]);
  };
  move([], [0, 0]);
  return svg;
}
