import { capital } from '../dom.js';
import { kindOf } from '../media.js';
import { check } from './checks.js';
import { Shape } from './shape.js';

/** @typedef {import('./draft.js').Draft} Draft */

/** What applies of a draft, by the rules that /v1/methods gives for its method. @param {Draft} draft */
export function shapeOf(draft) {
  const shape = new Shape(draft);
  shape.idle(shape.value('preset'), 'The preset is used.', ...draft.exampleInputs.map(input => input.name));
  for (const input of draft.method.inputs.filter(input => input.required && !shape.whyIdle(input.name))) {
    shape.need(!shape.file(input.name), input.name, 'Add a file.');
  }
  for (const rule of draft.method.rules) {
    if (rule.when.every(condition => holds(condition, shape))) rule.fields.forEach(field => apply(rule, field, shape, draft));
  }
  check(shape, draft);
  return shape;
}

/** A field's files, as their kinds, and its texts. @param {Shape} shape @param {string} field */
const givenFor = (shape, field) => [...shape.files(field).map(kindOf), ...shape.values(field).filter(value => value.trim())];

/** @param {Rule['when'][number]} condition @param {Shape} shape */
function holds({ field, values, not }, shape) {
  const given = givenFor(shape, field);
  const actual = given.length ? given : [shape.value(field).trim()];
  return actual.some(value => values.some(wanted => value === wanted || Number(value || NaN) === Number(wanted || NaN))) !== not;
}

/** @param {Rule} rule @param {string} field @param {Shape} shape @param {Draft} draft */
function apply({ effect, reason, choices, with: partner }, field, shape, draft) {
  const words = `${capital(reason)}.`;
  const count = givenFor(shape, field).length;
  if (effect === 'idle') {
    shape.idle(true, words, field);
  } else if (effect === 'barred') {
    shape.bar(true, field, ...choices ?? []);
    shape.fault(shape.files(field).some(file => shape.isBarred(field, kindOf(file))), field, words);
  } else if (effect === 'required') {
    const canBeTyped = field === 'target' && draft.option('text');
    shape.need(!count, canBeTyped ? 'text' : field, canBeTyped ? 'Type a word.' : words);
  } else if (partner) {
    const wanted = givenFor(shape, partner).length;
    if (!count || !wanted || count === wanted) return;
    if (draft.input(field)) shape.need(true, count < wanted ? field : partner, words);
    else shape.fault(true, field, words);
  }
}
