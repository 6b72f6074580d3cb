// A style is a painting, or a .lwstyle file, whose format is in docs/styleblit.md.
import { opaqueCanvas, resize } from '../camera/feed.js';

const signature = 'LWSTYLE\n', widthAt = 12, heightAt = 16, pixelsAt = 24 + 68 * 8;

// A camera's frame has no room for the strokes of a larger painting, and a phone has little memory for them.
const mostPixels = 2e6;

/** @param {Blob} file */
const isStyleFile = async file => await file.slice(0, signature.length).text() === signature;

/** @param {Blob} file @param {number} most Pixels. */
async function decode(file, most) {
  const picture = await (await isStyleFile(file) ? paintingIn(file) : createImageBitmap(file))
    .catch(() => Promise.reject(new Error('It is neither a picture that this browser opens nor a .lwstyle file.')));
  const scale = Math.min(1, Math.sqrt(most / picture.width / picture.height));
  const [width, height] = [Math.ceil(picture.width * scale), Math.ceil(picture.height * scale)];
  const paper = opaqueCanvas({ willReadFrequently: true });
  resize(paper.canvas, { width, height });
  paper.fillStyle = 'white';
  paper.fillRect(0, 0, width, height);
  paper.imageSmoothingQuality = 'high';
  paper.drawImage(picture, 0, 0, width, height);
  picture.close();
  return paper;
}

/** @param {Blob} styleFile */
async function paintingIn(styleFile) {
  const bytes = await styleFile.arrayBuffer(), header = new DataView(bytes);
  const [width, height] = [header.getInt32(widthAt, true), header.getInt32(heightAt, true)];
  return createImageBitmap(new ImageData(new Uint8ClampedArray(bytes, pixelsAt, 4 * width * height), width));
}

/** @param {Blob} file */
export const thumbnailOf = async file => (await decode(file, 200 * 200)).canvas;

/** @param {import('./painter.js').Painter} painter @param {Blob} file @param {string | null} landmarks */
export async function useStyle(painter, file, landmarks) {
  if (await isStyleFile(file)) return painter.useStyleFile(await file.arrayBuffer());
  const paper = await decode(file, mostPixels);
  return painter.usePainting(paper.getImageData(0, 0, paper.canvas.width, paper.canvas.height), landmarks);
}
