import { newId } from '../dom.js';
import { newCanvas } from '../media.js';

const fontPixels = 160, marginPixels = 110, linePixels = 230, widestLine = 2000;

/** Some words set in a font file, by the browser, as a page that uses it would show them. @param {Blob} file @param {string} words */
export async function specimenOf(file, words) {
  const face = await new FontFace(newId(), await file.arrayBuffer()).load();
  const font = `${fontPixels}px "${face.family}"`;
  document.fonts.add(face);
  const ruler = Object.assign(newCanvas(1, 1), { font });
  const lines = words.split('\n').flatMap(line => wrap(line, ruler));
  const width = Math.max(...lines.map(line => ruler.measureText(line).width)) + 2 * marginPixels;
  const context = newCanvas(Math.ceil(width), (lines.length - 1) * linePixels + fontPixels + 2 * marginPixels);
  Object.assign(context, { font, textAlign: 'center', textBaseline: 'middle' });
  lines.forEach((line, i) => context.fillText(line, width / 2, marginPixels + fontPixels / 2 + i * linePixels));
  document.fonts.delete(face);
  return context.canvas;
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
