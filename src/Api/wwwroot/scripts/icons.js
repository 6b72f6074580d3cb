const paths = {
  back: 'M12 5l-5 5 5 5',
  brush: 'M17 3l-8 6 2 2zM8 11c-3 0-2 4-5 5 4 2 7 0 7-3z',
  camera: 'M2.5 6.5h3L7 4h6l1.5 2.5h3V16h-15zM10 8a3 3 0 100 6 3 3 0 000-6z',
  check: 'M4 10.5l4 4 8-9',
  close: 'M5 5l10 10M15 5L5 15',
  compare: 'M10 2v16M7 4.5H3v11h4M13 4.5h4v11h-4',
  copy: 'M7 7h10v10H7zM13 4V3H3v10h1',
  download: 'M10 3v10M6 9l4 4 4-4M4 17h12',
  eraser: 'M8 16.5L3 11.5l8-8 6 6-7 7zM6.5 8l6 6M8 16.5h9',
  face: 'M3 6V3h3M14 3h3v3M17 14v3h-3M6 17H3v-3M7.5 8v1M12.5 8v1M7.5 12.5q2.5 2 5 0',
  fill: 'M8 3l7 7-6 6-6-6 6-6M3 10h12M17 13.5q-2 3.5 0 3.5t0-3.5',
  flip: 'M3.5 9a6.6 6.6 0 0111.8-3M15.8 2.5v4h-4M16.5 11a6.6 6.6 0 01-11.8 3M4.2 17.5v-4h4',
  forward: 'M8 5l5 5-5 5',
  hand: 'M10 2v16M2 10h16M7.5 4.5L10 2l2.5 2.5M7.5 15.5L10 18l2.5-2.5M4.5 7.5L2 10l2.5 2.5M15.5 7.5L18 10l-2.5 2.5',
  history: 'M10 3a7 7 0 100 14 7 7 0 000-14zM10 6v4l3 2',
  keep: 'M5 3h10v14l-5-4-5 4z',
  key: 'M7 9.5a3.5 3.5 0 100 7 3.5 3.5 0 000-7zM9.5 10.5L16.5 3.5M14 6l2.5 2.5',
  layers: 'M10 3l8 4.5-8 4.5-8-4.5zM2.5 12L10 16.5 17.5 12',
  link: 'M8 12l4-4M9 5.5l1.2-1.2a3.9 3.9 0 015.5 5.5L14.5 11M11 14.5l-1.2 1.2a3.9 3.9 0 01-5.5-5.5L5.5 9',
  minus: 'M4 10h12',
  muted: 'M3 8h3l4-4v12l-4-4H3zM13.5 8l4 4M17.5 8l-4 4',
  pause: 'M7 4v12M13 4v12',
  picker: 'M10 5l5 5M11.5 6.5l3-3a1.4 1.4 0 012 2l-3 3M11 6l-7 7-1 4 4-1 7-7',
  play: 'M6 3.5v13l10-6.5z',
  plus: 'M10 4v12M4 10h12',
  redo: 'M13 4l4 4-4 4M17 8H7.5a4 4 0 000 8H10',
  shuffle: 'M2 6h3l7 8h6M2 14h3l1.5-1.7M10.5 7.7L12 6h6M15.5 3.5L18 6l-2.5 2.5M15.5 11.5L18 14l-2.5 2.5',
  soft: 'M10 3c-3 4-5 6-5 9a5 5 0 0010 0c0-3-2-5-5-9z',
  sound: 'M3 8h3l4-4v12l-4-4H3zM13 7.5q1.8 2.5 0 5M15.5 5q4 5 0 10',
  target: 'M10 5a5 5 0 100 10 5 5 0 000-10zM10 2v5M10 13v5M2 10h5M13 10h5',
  trash: 'M3.5 6h13M8 6V3.5h4V6M5.5 6l.7 11h7.6l.7-11',
  undo: 'M7 4L3 8l4 4M3 8h9.5a4 4 0 010 8H10',
  upload: 'M10 13V3M6 7l4-4 4 4M4 17h12',
  wand: 'M3 17l9-9M14 2v3M14 9v2M16 7h2.5M16.5 4l1-1M10.5 3.5l1 1M16.5 10l1 1',
  warning: 'M10 3l8 14H2zM10 8.5v3.5M10 14.5v.1',
};

/** @typedef {keyof typeof paths} IconName */

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {Element[]} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {IconName} name */
export const icon = name =>
  shape('svg', { 'class': 'icon', 'viewBox': '0 0 20 20', 'aria-hidden': 'true' }, shape('path', { d: paths[name] }));
