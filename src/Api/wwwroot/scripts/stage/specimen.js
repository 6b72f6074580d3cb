import { shape } from '../icons.js';
import { newCanvas } from '../media.js';

const fontPixels = 160, marginPixels = 110, linePixels = 230, widestLine = 2000;
const family = 'Specimen';

/** @type {FontFace | undefined} */
let shownFace;

/**
 * Words as the browser sets them in a font file. They stay text, since Firefox leaves a canvas blank of such a font's pictures.
 * @param {Blob} file @param {string} words
 */
export async function specimenOf(file, words) {
  const face = await new FontFace(family, await file.arrayBuffer()).load();
  if (shownFace) document.fonts.delete(shownFace);
  document.fonts.add(shownFace = face);
  const ruler = Object.assign(newCanvas(1, 1), { font: `${fontPixels}px ${family}` });
  const lines = words.split('\n').flatMap(line => wrap(line, ruler));
  const width = Math.ceil(Math.max(...lines.map(line => ruler.measureText(line).width))) + 2 * marginPixels;
  const height = (lines.length - 1) * linePixels + fontPixels + 2 * marginPixels;
  const type = { 'font-family': family, 'font-size': fontPixels, 'text-anchor': 'middle' };
  return shape('svg', { viewBox: `0 0 ${width} ${height}`, class: 'specimen', ...type }, ...lines.map((line, i) =>
    Object.assign(shape('text', { x: width / 2, y: marginPixels + 0.85 * fontPixels + i * linePixels }), { textContent: line })));
}

/** An alphabet has no spaces to break at. @param {string} line @param {CanvasRenderingContext2D} ruler */
function wrap(line, ruler) {
  const lines = [];
  let open = '';
  for (const { segment } of new Intl.Segmenter().segment(line)) {
    if (ruler.measureText(open + segment).width > widestLine) {
      lines.push(open);
      open = '';
    }
    open += segment;
  }
  return [...lines, open];
}
