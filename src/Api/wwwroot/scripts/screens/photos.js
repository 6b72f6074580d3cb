import { white } from '../brush/dialog.js';
import { maskField, maskRow } from '../brush/mask.js';
import { segmentsField } from '../brush/segments.js';
import { field, group, when } from '../controls/field.js';
import { optionControl } from '../controls/options.js';
import { make } from '../dom.js';
import { isClip, kindOf } from '../media.js';
import { Footage } from '../video/footage.js';
import { underField } from '../video/layers.js';
import { Screen } from './screen.js';

// Further out, a painting or a photo of a usual size would be left smaller than one patch. The box beside the slider takes any size.
const brushScales = { minimum: 0.25, maximum: 4 };

export class ArtisticScreen extends Screen {
  /** @override */
  layOut() {
    return [
      ...this.example({ style: { label: 'Painting' } }),
      this.control('target', { label: 'Your photo or clip', hint: '' }),
      ...this.manner(),
      maskField(this.draft, () => this.#still()),
      underField(this, { advice: 'Pick the next painting, and where it goes.' }),
      this.control('format', { label: 'Save as', hint: '' }),
    ];
  }

  /** The controls of how it is painted. */
  manner() {
    const brushScale = /** @type {Option} */ (this.draft.option('brushScale'));
    return [
      this.control('colors', { label: 'Colours', choices: { painting: 'The painting’s', photo: 'The photo’s' }, hint: '' }),
      this.control('content', { label: 'Likeness', hint: 'At 0 it is paint alone. Above 1 the photo shows through.' }),
      optionControl(this.draft, { ...brushScale, ...brushScales }, { label: 'Brush size', hint: 'At 1, strokes are as in the painting.' }),
    ];
  }

  /** A stretch is checked against the clip's length. @override */
  refresh() {
    const { draft, draft: { shape } } = this;
    const clip = shape.file('target');
    if (this.#keepAnimated()) return;
    super.refresh();
    if (!clip || draft.frames || !(shape.value('start') || shape.value('end'))) return;
    Footage.open(clip).then(
      footage => this.update(() => draft.learnFrames(clip, footage.frames)),
      error => clip === draft.shape.file('target') && this.fail(error, 'target'));
  }

  /** The service takes an animation for a photo unless it is asked for a clip, so it is. Says whether that has changed the draft. */
  #keepAnimated() {
    const { draft } = this;
    const isAnimation = draft.files('target').some(file => kindOf(file) === 'animation');
    const isOver = draft.part('hasAnimationFormat') && !isAnimation;
    const isDue = isAnimation && !draft.shape.values('format').length && !draft.shape.isBarred('format', 'gif');
    if (!isOver && !isDue) return false;
    draft.amend(() => {
      draft.setPart('hasAnimationFormat', isDue || undefined);
      if (isDue || draft.values('format')[0] === 'gif') draft.setValues('format', isDue ? 'gif' : '');
    });
    return true;
  }

  /** The photo, or the frame of the clip that is in view. */
  async #still() {
    const [target] = this.draft.files('target');
    if (!target || !isClip(target)) return target;
    const footage = await Footage.open(target);
    return footage.export(footage.frameAt(this.stage.transport.seconds));
  }
}

export class AppearanceScreen extends Screen {
  /** @override */
  layOut() {
    const { draft } = this;
    const isOnePhoto = () => draft.files('target').length && !isClip(draft.files('target')[0]);
    const mask = field(draft, ['mask'], { label: 'Where it changes', hint: '' }, maskRow(draft,
      { white: 'Change', ground: white, hint: 'Brush over what must stay as it is.' }, async () => draft.files('target')[0]));
    this.stage.isComparing = true;
    return [
      ...this.example({ styleId: { label: 'Change' }, source: { label: 'Before' }, style: { label: 'After' } },
        when(() => draft.files('source').length, segmentsField(draft, 'source'))),
      group(make('div', 'stack tight'), this.control('target', { label: 'Your photo', hint: '' }),
        when(() => isOnePhoto() && (draft.shape.file('source') ?? draft.shape.file('targetMask')), segmentsField(draft, 'target'))),
      this.control('strength', { hint: 'How far the photo goes towards the full change.' }),
      when(() => isOnePhoto() || draft.files('mask').length, mask),
      this.control('mode', {
        label: 'What changes',
        choices: { color: 'Colour' },
        hint: 'Auto recolours where it can, and repaints where that would fail.',
      }),
      this.control('textureAmount', { label: 'New texture', hint: 'How much is repainted, as with leaves or snow.' }),
      this.control('format', { label: 'Save as', hint: '' }),
    ];
  }
}
