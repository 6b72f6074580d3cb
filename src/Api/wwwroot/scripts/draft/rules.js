// Which fields go together. /v1/methods does not say, so these follow the methods' own checks, and a test's random walk holds them to it.

import { isClip, isZip } from '../media.js';
import { Shape } from './shape.js';

/** @typedef {import('./draft.js').Draft} Draft */
/** @typedef {(shape: Shape, draft: Draft) => void} Rule */

export const typingFields = ['text', 'font', 'fontFamily', 'fontWeight', 'fontSize', 'letterSpacing', 'lineHeight', 'align'];

const clipFormats = ['mp4', 'webm', 'mov', 'gif', 'zip'];

/** @param {Draft} draft @param {string[]} kept */
const formatsBut = (draft, ...kept) => draft.option('format')?.choices?.filter(format => !kept.includes(format)) ?? [];

/** @type {Rule} */
function glyphs(shape) {
  const hasFile = shape.file('target');
  shape.idle(hasFile, 'For a typed word, not for a shape from a file.', ...typingFields);
  shape.idle(!hasFile, 'For a shape from a file.', 'ink');
  shape.idle(!shape.file('source'), 'For a plain glyph of your own.', 'sourceInk');
  shape.idle(shape.file('font'), 'The font file is used.', 'fontFamily');
  shape.need(!hasFile && !shape.value('text').trim(), 'text', 'Type a word.');
}

/** A zip of photos gives a zip, and has no frames. @param {Shape} shape @param {Draft} draft @param {boolean} isBatch */
function batch(shape, draft, isBatch) {
  shape.bar(isBatch, 'format', ...formatsBut(draft, 'zip'));
  shape.idle(isBatch, 'For a clip.', 'fps', 'start', 'end');
  shape.idle(isBatch, 'For one photo.', 'targetMask', 'targetLandmarks', 'targetSegments');
}

/** @type {Record<string, Rule | undefined>} */
const rules = {
  'appearance'(shape, draft) {
    batch(shape, draft, isZip(shape.file('target')));
    shape.bar(!isZip(shape.file('target')), 'format', 'zip');
    shape.idle(shape.value('mode') !== 'auto', 'For the mode Auto.', 'textureAmount');
    shape.need(shape.file('targetMask') && !shape.file('sourceMask'), 'sourceMask', 'Add a source mask to go with the target’s.');
    shape.need(shape.file('sourceMask') && !shape.file('targetMask'), 'targetMask', 'Add a target mask to go with the source’s.');
  },

  'artistic'(shape, draft) {
    shape.need((shape.value('start') || shape.value('end')) && !draft.frames, 'target', 'Reading the clip…');
    const weights = ['luminance', 'saturation', 'edge', 'blur', 'hue'].map(feature => Number(shape.value(`${feature}Weight`)));
    shape.fault(weights.every(weight => weight === 0), 'luminanceWeight', 'Raise at least one of the five weights above 0.');
    shape.idle(!shape.file('mask') && !shape.value('mask'), 'For paint with a mask.', 'under');
    shape.bar(shape.value('variant') === 'pixel', 'outputs', 'layout');
    shape.bar(true, 'outputs', ...isClip(shape.file('target')) ? ['saliency', 'layout'] : ['keys']);
  },

  'dynamic-text'(shape, draft) {
    glyphs(shape, draft);
    const hasGround = shape.file('background');
    shape.idle(!hasGround, 'For a background.', 'blend', 'position');
    shape.idle(hasGround, 'The background is used.', 'transparent');
    shape.bar(shape.value('transparent') === 'true', 'format', 'mp4');
    shape.bar(!shape.file('source') || !shape.file('target'), 'kind', 'doodle');
    shape.idle(shape.value('kind') === 'doodle', 'For glyphs, not for doodles.', 'ink', 'sourceInk', 'margin');
    const mayBeDoodle = shape.value('kind') !== 'glyph' && shape.file('source') && shape.file('target');
    shape.bar(mayBeDoodle, 'outputs', 'mask', 'target-mask');
  },

  'guided'(shape) {
    const [sources, targets, weights] = [shape.files('source').length, shape.files('target').length, shape.values('weight')];
    shape.need(targets && sources > targets, 'target', 'Add a target for each source.');
    shape.need(sources && targets > sources, 'source', 'Add a source for each target.');
    shape.fault(weights.length && weights.length !== sources, 'weight', `Give one weight for each pair of guides (${sources}), or none.`);
    const isBlind = weights.length && [...weights, shape.value('styleWeight')].every(weight => Number(weight) === 0);
    shape.fault(isBlind, 'weight', 'Raise a weight, or the style’s, above 0.');
    shape.fault(Number(shape.value('patchSize')) % 2 === 0, 'patchSize', 'Use an odd number.');
  },

  'portrait'(shape) {
    const isFull = shape.value('mode') === 'full';
    shape.idle(isClip(shape.file('target')), 'In a clip the people are tracked.', 'targetLandmarks', 'targetSegments');
    shape.idle(isFull, 'Only the face is the sitter’s in this mode.', 'colors', 'targetSegments');
    shape.bar(isFull, 'outputs', 'segments');
    shape.idle(shape.value('mode') !== 'person', 'For the whole person.', 'background');
    shape.bar(shape.value('background') === 'transparent', 'format', 'jpeg', 'mp4');
    shape.idle(shape.value('quality') === 'best', 'The best quality has no chunks.', 'threshold', 'growth', 'boxSize', 'voteRadius');
    shape.idle(shape.value('growth') !== 'box', 'For the growth Box.', 'boxSize');
    shape.idle(shape.file('targetLandmarks'), 'The landmarks give the faces.', 'faces');
  },

  'text'(shape, draft) {
    glyphs(shape, draft);
    const target = shape.file('target');
    shape.bar(isZip(target), 'format', ...formatsBut(draft, 'zip'));
    shape.bar(target && !isZip(target), 'format', 'zip');
    // The page cannot show a font.
    shape.bar(true, 'format', 'ttf', 'woff2');
    shape.bar(shape.value('background') === 'transparent', 'format', 'jpeg');
    // The page lays the word on its colour, and a canvas writes no other format everywhere.
    shape.bar(draft.extras.ground && !isZip(target), 'format', ...formatsBut(draft, 'png'));
    shape.bar(isZip(target) || shape.value('format') === 'zip', 'outputs', 'distance', 'target-mask');
    shape.idle(target || shape.value('format') === 'zip', 'For one picture of a typed word.', 'width', 'height');
  },

  'video'(shape, draft) {
    const frames = shape.values('frame').map(Number);
    const late = frames.find(frame => frame >= (draft.frames ?? Infinity));
    const shared = frames.find((frame, i) => frames.indexOf(frame) < i);
    shape.need(shape.file('target') && !draft.frames, 'target', 'Reading the clip…');
    shape.need(shape.file('style') && frames.length !== shape.files('style').length, 'frame', 'Reading the keys…');
    shape.fault(late !== undefined, 'frame', `A key is on frame ${late}, and the clip ends at ${(draft.frames ?? 0) - 1}.`);
    shape.fault(shared !== undefined, 'frame', `Two keys are on frame ${shared}.`);
    shape.idle(shape.values('frame').length, 'The keys have their frames.', 'firstFrame');
    shape.idle(shape.value('background') === 'transparent', 'The background is transparent.', 'under');
    shape.bar(shape.value('background') === 'transparent', 'format', 'mp4');
  },
};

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

/** @param {Draft} draft */
export function shapeOf(draft) {
  const shape = new Shape(draft);
  const { inputs, options, name } = draft.method;
  shape.idle(shape.value('preset'), 'The preset is used.', ...draft.exampleInputs.map(input => input.name));
  for (const input of inputs.filter(input => input.required && !shape.whyIdle(input.name))) {
    shape.need(!shape.file(input.name), input.name, 'Add a file.');
  }

  // Where the result may be a still or a clip, it is what the target is.
  if (['png', 'mp4'].every(format => draft.option('format')?.choices?.includes(format))) {
    shape.bar(true, 'format', ...isClip(shape.file('target')) ? formatsBut(draft, ...clipFormats) : clipFormats);
  }
  shape.idle(!isZip(shape.file('target')), 'For a zip.', 'batch');
  batch(shape, draft, shape.value('batch') === 'true');
  const timed = inputs.filter(input => input.kinds.includes('video') && !['mask', 'under'].includes(input.name));
  const hasZip = timed.some(input => shape.files(input.name).some(isZip));
  shape.idle(!hasZip && name !== 'dynamic-text', 'For a zip of frames.', 'fps');
  shape.idle(!isClip(shape.file('target')), 'For a clip.', 'start', 'end');
  shape.fault(Number(shape.value('start')) > Number(shape.value('end') || Infinity), 'end', 'The end is before the start.');
  for (const bound of ['start', 'end']) {
    shape.fault(Number(shape.value(bound)) >= (draft.frames ?? Infinity), bound, `The clip ends at frame ${(draft.frames ?? 0) - 1}.`);
  }

  rules[name]?.(shape, draft);
  for (const option of options.filter(({ type }) => type === 'integer' || type === 'number')) {
    shape.fault(!shape.values(option.name).every(text => isInRange(option, text)), option.name, rangeOf(option));
  }
  return shape;
}
