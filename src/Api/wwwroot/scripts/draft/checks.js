// What the page can tell at once, without asking the service: numbers against their ranges, and frames against the clip.

/** @typedef {import('./draft.js').Draft} Draft */
/** @typedef {import('./shape.js').Shape} Shape */

/** @param {Shape} shape @param {Draft} draft */
export function check(shape, draft) {
  for (const option of draft.method.options.filter(({ type }) => type === 'integer' || type === 'number')) {
    shape.fault(!shape.values(option.name).every(text => isInRange(option, text)), option.name, rangeOf(option));
  }

  const last = (draft.frames ?? Infinity) - 1;
  shape.fault(Number(shape.value('start')) > Number(shape.value('end') || Infinity), 'end', 'The end is before the start.');
  for (const bound of ['start', 'end']) shape.fault(Number(shape.value(bound)) > last, bound, `The clip ends at frame ${last}.`);
  if (draft.option('frame')) checkKeys(shape, last);

  // The page lays a still word on its colour, and a canvas writes no other picture format everywhere.
  if (draft.extras.ground && draft.method.name === 'text') {
    shape.bar(true, 'format', ...draft.option('format')?.choices?.filter(format => !/^(png|zip|ttf|woff2)$/.test(format)) ?? []);
  }
}

/** @param {Shape} shape @param {number} last The clip's last frame, if that is known. */
function checkKeys(shape, last) {
  const frames = shape.values('frame').map(Number);
  const late = frames.find(frame => frame > last);
  const shared = frames.find((frame, i) => frames.indexOf(frame) < i);
  shape.need(shape.file('target') && last === Infinity, 'target', 'Reading the clip…');
  shape.need(shape.file('style') && frames.length !== shape.files('style').length, 'frame', 'Reading the keys…');
  shape.fault(late !== undefined, 'frame', `A key is on frame ${late}, and the clip ends at ${last}.`);
  shape.fault(shared !== undefined, 'frame', `Two keys are on frame ${shared}.`);
}

/** @param {Option} option @param {string} text */
function isInRange(option, text) {
  const pattern = option.type === 'integer' ? /^[-+]?\d+$/ : /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
  return pattern.test(text) && Number(text) >= (option.minimum ?? -Infinity) && Number(text) <= (option.maximum ?? Infinity);
}

/** The largest integer is no limit that anyone needs to hear of. @param {Option} option */
function rangeOf({ type, minimum, maximum }) {
  const range = (maximum ?? Infinity) >= 2 ** 31 - 1 ? `of ${minimum} or more` : `from ${minimum} to ${maximum?.toLocaleString('en')}`;
  return type === 'integer' ? `Use a whole number ${range}.` : `Use a number ${range}, with a point for decimals.`;
}
