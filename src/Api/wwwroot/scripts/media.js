import { make } from './dom.js';
import { idOf } from './draft/identity.js';
import { readable } from './draft/shelf.js';
import * as api from './service/api.js';
import { kinds, uploadOf, withUpload } from './service/uploads.js';
import { Flipbook } from './stage/flipbook.js';

/** @type {WeakMap<Blob, string>} */
const addresses = new WeakMap();

/** @param {Blob} blob */
export function addressOf(blob) {
  const address = addresses.get(blob) ?? URL.createObjectURL(blob);
  addresses.set(blob, address);
  return address;
}

/** What the service has found a file to be. Until it has seen it, the file's type stands in. @param {File} file @returns {FileKind} */
export function kindOf(file) {
  const guess = /zip/.test(file.type) || /\.zip$/i.test(file.name) ? 'zip' : file.type.startsWith('video/') ? 'video' : 'still';
  return kinds.get(idOf(file)) ?? guess;
}

/** Has the service look at a file, and says whether it is not what it was taken for. @param {File} file */
export async function learnKind(file) {
  if (kinds.has(idOf(file))) return false;
  const guess = kindOf(file);
  return (await api.patiently(() => uploadOf(file))).kind !== guess;
}

/** @param {File} [file] */
export const isZip = file => Boolean(file && kindOf(file) === 'zip');

/** @param {File} [file] */
export const isClip = file => Boolean(file && ['animation', 'video', 'zip'].includes(kindOf(file)));

/**
 * An image or a video that is ready to show, or null if this browser cannot decode it, as few can a TIFF or an MXF.
 * @param {string} url
 * @param {string} type
 * @returns {Promise<HTMLImageElement | HTMLVideoElement | null>}
 */
export function load(url, type) {
  if (!type.startsWith('video/')) {
    const image = make('img', { src: url, alt: '', draggable: false });
    return image.decode().then(() => image, () => null);
  }
  const video = make('video', { src: url, muted: true, loop: true, playsInline: true, preload: 'auto' });
  return new Promise(answer => {
    video.onloadedmetadata = () => answer(video.videoWidth ? video : null);
    video.onerror = () => answer(null);
  });
}

/** A file as the browser shows it, or else as the service's thumbnail. @param {File} file */
export async function view(file, side = 320) {
  const own = await readable(file).then(content => load(addressOf(content), file.type), () => null);
  return own ?? await api.patiently(() => withUpload(file, id => fetchThumbnail(`v1/files/${id}`, side))).catch(() => null);
}

/** It is fetched, since an image element cannot send a key. @param {string} path @param {number} side */
const fetchThumbnail = (path, side) => api.blob(`${path}/thumbnail?size=${side}`).then(blob => load(addressOf(blob), blob.type));

/** @param {string} path Of a preset, style or job. */
export const thumbnail = (path, side = 320) => api.patiently(() => fetchThumbnail(path, side)).catch(() => null);

/** @param {unknown} media @returns {media is HTMLVideoElement | Flipbook} */
export const isMoving = media => media instanceof HTMLVideoElement || media instanceof Flipbook;

/** @param {unknown} media */
export const isAlbum = media => media instanceof Flipbook && media.isAlbum;

/** What a canvas can draw of it. @param {Shown | HTMLCanvasElement | null} media */
export function drawableOf(media) {
  if (media instanceof SVGSVGElement) return null;
  return media instanceof Flipbook ? media.canvas : media;
}

/** @param {Shown} media @returns {Point} */
export function sizeOf(media) {
  if (media instanceof SVGSVGElement) return [media.viewBox.baseVal.width, media.viewBox.baseVal.height];
  return isMoving(media) ? [media.videoWidth, media.videoHeight] : [media.naturalWidth, media.naturalHeight];
}

/** @param {number} width @param {number} height @param {CanvasRenderingContext2DSettings} [settings] */
export const newCanvas = (width, height, settings) =>
  /** @type {CanvasRenderingContext2D} */ (make('canvas', { width, height }).getContext('2d', settings));

/** Unlike toBlob, this does not wait for the browser to be idle. @param {HTMLCanvasElement} canvas @param {number} [quality] */
export function encode(canvas, type = 'image/png', quality) {
  const text = atob(canvas.toDataURL(type, quality).split(',')[1] ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {HTMLCanvasElement} canvas @param {string} name */
export function fileOf(canvas, name, type = 'image/png') {
  const file = new File([encode(canvas, type, 0.95)], name, { type });
  kinds.set(idOf(file), 'still');
  return file;
}

/** @param {string} url @param {string} name */
export const save = (url, name) => make('a', { href: url, download: name }).click();

/**
 * Fills the room around a picture with the colour of its corner, as if its ground went on.
 * @param {HTMLElement} element
 * @param {CanvasImageSource} picture
 */
export function extendGround(element, picture) {
  const corner = newCanvas(1, 1, { willReadFrequently: true });
  corner.drawImage(picture, -1, -1);
  const [red, green, blue, alpha] = corner.getImageData(0, 0, 1, 1).data;
  if (alpha === 255) element.style.setProperty('--corner', `rgb(${red} ${green} ${blue})`);
}
