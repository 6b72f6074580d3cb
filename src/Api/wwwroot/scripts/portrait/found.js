import { previewFile } from '../service/jobs.js';

/** @typedef {import('../draft/draft.js').Draft} Draft */
/** @typedef {'style' | 'target'} Side */

/**
 * What the service finds in a picture, as a quick preview's output.
 * @param {Draft} draft @param {Side} side @param {'landmarks' | 'segments'} output
 */
export function find(draft, side, output) {
  const name = side === 'target' ? output : { landmarks: 'styleLandmarks', segments: 'styleSegments' }[output];
  const fields = side === 'target' ? ofTarget(draft, output) : ofStyle(draft, output);
  return previewFile(draft.method.name, [...fields, ['quality', 'draft'], ['format', 'jpeg'], ['outputs', name]], name);
}

/**
 * The painting is its own sitter, so that the photo cannot stand in the way.
 * @param {Draft} draft @param {string} output @returns {Field[]}
 */
function ofStyle(draft, output) {
  const landmarks = output === 'segments' ? draft.files('styleLandmarks') : [];
  return [
    ...named(draft.files('style'), 'style', 'target'),
    ...named(landmarks, 'styleLandmarks', 'targetLandmarks'),
    ...named(landmarks.length ? [] : ['1'], 'faces'),
    ['mode', 'face'],
  ];
}

/**
 * The same people as the result has. Whether passers-by are among them depends on whether the photo's surroundings stay.
 * @param {Draft} draft @param {string} output @returns {Field[]}
 */
function ofTarget(draft, output) {
  const landmarks = output === 'segments' ? draft.files('targetLandmarks') : [];
  const keepsScene = draft.shape.value('mode') === 'face' || draft.shape.value('background') === 'scene';
  const isOpen = draft.shape.value('mode') === 'person' && !draft.shape.value('background');
  return [
    ['preset', draft.option('preset')?.choices?.[0] ?? ''],
    ...named(draft.files('target'), 'target'),
    ...named(landmarks, 'targetLandmarks'),
    ...named(landmarks.length ? [] : draft.values('faces'), 'faces'),
    ...named(isOpen ? [] : [keepsScene ? 'scene' : 'style'], 'background'),
  ];
}

/** @param {(string | File)[]} values @param {string[]} names @returns {Field[]} */
const named = (values, ...names) => names.flatMap(name => values.map(value => /** @type {Field} */ ([name, value])));
