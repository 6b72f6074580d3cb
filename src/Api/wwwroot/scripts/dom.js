export const byId = id => document.getElementById(id);

/** Children that are strings become text nodes, so nothing a user typed is ever parsed as markup. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

/** "patchSize" and "dynamic-text" as "Patch size" and "Dynamic text". */
export function title(name) {
  const words = name.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`).replaceAll('-', ' ');
  return words[0].toUpperCase() + words.slice(1);
}

/** A description, with what stands in backticks as code. */
export const hint = (text, id = '') => make('small', id ? { id } : {}, ...text.split('`').map((part, i) => i % 2 ? make('code', {}, part) : part));

const addresses = new WeakMap();

export function addressOf(blob) {
  if (!addresses.has(blob)) addresses.set(blob, URL.createObjectURL(blob));
  return addresses.get(blob);
}

/** An image or a silent looping video. What the browser cannot show falls back to its name. */
export function picture(blob, name) {
  const fallback = make('span', {}, name);
  if (!/^(image|video)\//.test(blob.type)) return fallback;
  const autoplay = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  const element = blob.type.startsWith('video/')
    ? make('video', { muted: true, loop: true, playsInline: true, autoplay, ariaLabel: name })
    : make('img', { alt: name });
  return Object.assign(element, { src: addressOf(blob), onerror: () => element.replaceWith(fallback) });
}

/** Whether this browser can decode it, as few can a TIFF or an MXF. */
export function canShow(blob) {
  const element = blob && picture(blob, '');
  return element?.src && new Promise(answer => {
    element.onload = element.onloadedmetadata = () => answer(true);
    element.onerror = () => answer(false);
  });
}
