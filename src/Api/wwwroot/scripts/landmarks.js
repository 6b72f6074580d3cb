import * as api from './api.js';
import { addressOf, byId } from './dom.js';

const pointsInFace = 68;
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const say = text => byId('landmark-status').textContent = text;

const parse = text => text.split(/\r?\n/).map(line => line.trim().split(/[\s,;]+/).map(Number))
  .filter(numbers => numbers.length === 2 && numbers.every(Number.isFinite));

/** Shows a picture's landmarks for correction. Resolves to them as a file, or to null if they were not taken. */
export async function editLandmarks(method, field, file, known) {
  const dialog = byId('landmark-dialog');
  const closed = new Promise(resolve => dialog.onclose = resolve);
  dialog.returnValue = '';
  byId('landmark-stage').replaceChildren();
  dialog.showModal();
  const image = await decode(file);
  say(image ? 'Finding the face…' : `Choose a ${field} first: a photo that this browser can show.`);
  const points = !image ? [] : known ? parse(await known.text()) : await detect(method, field, file).catch(error => guess(method, image, error));
  if (points.length && dialog.open) draw(image, points);
  await closed;
  const text = points.map(point => `${point.map(value => value.toFixed(1)).join(' ')}\n`).join('');
  return dialog.returnValue === 'save' && points.length ? new File([text], `${field}Landmarks.txt`, { type: 'text/plain' }) : null;
}

async function decode(file) {
  if (!file) return null;
  const image = Object.assign(new Image(), { src: addressOf(file) });
  return image.decode().then(() => image, () => null);
}

async function detect(method, field, file) {
  const preset = method.options.find(option => option.name === 'preset').choices[0];
  const fields = [['preset', preset], ['target', file], ['quality', 'draft'], ['outputs', 'landmarks'], ...field === 'style' ? [['faces', '1']] : []];
  const job = await api.follow(await api.submit(method.name, fields), () => {});
  try {
    if (job.error) throw new Error(job.error.message);
    return parse(await (await api.output(job, 'landmarks')).text());
  } finally {
    await api.request(`v1/jobs/${job.id}`, { method: 'DELETE' });
  }
}

/** Where no face is found, the sample's face in the middle of the picture is something to start from. */
async function guess(method, image, error) {
  const face = parse(await (await api.request(`samples/${method.name}/targetLandmarks.txt`)).text());
  const middle = [0, 1].map(axis => face.reduce((sum, point) => sum + point[axis], 0) / face.length);
  const scale = Math.min(image.width, image.height) / 2 / (face[16][0] - face[0][0]);
  const points = face.map(([x, y]) => [image.width / 2 + (x - middle[0]) * scale, image.height / 2 + (y - middle[1]) * scale]);
  return Object.assign(points, { note: `${error.message}. Move these points into place.` });
}

function shape(tag, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function draw(image, points) {
  const { width, height } = image;
  const svg = shape('svg', { viewBox: `0 0 ${width} ${height}`, tabindex: 0, role: 'application', 'aria-labelledby': 'landmark-title landmark-help' });
  const radius = Math.max(width, height) / 170;
  const circles = points.map(() => shape('circle', { r: radius }));
  let picked = 0;
  let dragged = null;

  function move(indices, [dx, dy]) {
    for (const i of indices) points[i] = [points[i][0] + dx, points[i][1] + dy];
    circles.forEach((circle, i) => {
      circle.setAttribute('cx', points[i][0]);
      circle.setAttribute('cy', points[i][1]);
      circle.classList.toggle('picked', i === picked);
    });
    say(`Point ${picked + 1} of ${points.length} is at ${points[picked].map(Math.round).join(', ')}.`);
  }

  function place(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    return [x, y];
  }

  svg.onpointerdown = event => {
    const at = place(event);
    const distances = points.map(([x, y]) => Math.hypot(x - at[0], y - at[1]));
    picked = distances.indexOf(Math.min(...distances));
    const face = [...points.keys()].filter(i => Math.floor(i / pointsInFace) === Math.floor(picked / pointsInFace));
    dragged = { at, indices: distances[picked] < 4 * radius ? [picked] : face };
    svg.setPointerCapture(event.pointerId);
    move([], [0, 0]);
  };
  svg.onpointermove = event => {
    if (!dragged) return;
    const at = place(event);
    move(dragged.indices, [at[0] - dragged.at[0], at[1] - dragged.at[1]]);
    dragged.at = at;
  };
  svg.onlostpointercapture = () => dragged = null;
  svg.onkeydown = event => {
    const turn = { n: 1, p: points.length - 1 }[event.key.toLowerCase()];
    if (!turn && !arrows[event.key]) return;
    event.preventDefault();
    picked = (picked + (turn ?? 0)) % points.length;
    move([picked], (arrows[event.key] ?? [0, 0]).map(step => step * (event.shiftKey ? 10 : 1)));
  };

  svg.append(shape('image', { href: image.src, width, height }), ...circles);
  byId('landmark-stage').replaceChildren(svg);
  move([], [0, 0]);
  if (points.note) say(points.note);
  svg.focus();
}
