// Landmarks as the service writes them: a line of `x y` for each point, 68 to a face.

export const pointsInFace = 68;

/** The jaw, brows, nose, eyes and lips of iBUG 300-W, as first point, count, and whether the line closes. */
const features = /** @type {const} */ ([[0, 17, false], [17, 5, false], [22, 5, false], [27, 4, false], [31, 5, false], [36, 6, true],
  [42, 6, true], [48, 12, true], [60, 8, true]]);

/** No points, unless they make whole faces. @param {string} text @returns {Point[]} */
export function parse(text) {
  /** @type {Point[]} */
  const points = text.split(/\r?\n/).map(line => line.replace(/#.*/, '').trim().split(/[\s,;]+/).map(Number))
    .flatMap(([x = NaN, y = NaN, more]) => Number.isFinite(x + y) && more === undefined ? [[x, y]] : []);
  return points.length % pointsInFace ? [] : points;
}

/** @param {Point[]} points */
export const format = points => points.map(point => `${point.map(value => value.toFixed(1)).join(' ')}\n`).join('');

/** The index of the first point of the face that a point belongs to. @param {number} index */
export const firstOfFace = index => index - index % pointsInFace;

/** @param {Point[]} points @param {number} index Of any of its points. */
export const faceAt = (points, index) => points.slice(firstOfFace(index), firstOfFace(index) + pointsInFace);

/** The features' lines, as an SVG path. @param {Point[]} points */
export const outlineOf = points => points.flatMap((_, i) => i % pointsInFace
  ? []
  : features.map(([first, count, closes]) => `M${points.slice(i + first, i + first + count).join(' ')}${closes ? 'z' : ''}`)).join('');

/** The middle and the side of a square around points. @param {Point[]} points */
export function boundsOf(points) {
  const [xs, ys] = [points.map(point => point[0]), points.map(point => point[1])];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { x: (left + right) / 2, y: (top + bottom) / 2, side: Math.max(right - left, bottom - top) };
}
