import { Footage } from '../video/footage.js';
import { Screen } from './screen.js';

export class ArtisticScreen extends Screen {
  /** @override */
  layOut() {
    return [
      ...this.example({ style: { label: 'Painting' } }),
      this.targetControl(),
      this.control('colors', { label: 'Colours', choices: { painting: 'The painting’s', photo: 'The photo’s' }, hint: '' }),
      this.control('content', { label: 'Likeness' }),
      this.control('brushScale', { label: 'Brush size' }),
    ];
  }

  /** A stretch is checked against the clip's length. @override */
  refresh() {
    const { draft, draft: { shape } } = this;
    const clip = shape.file('target');
    super.refresh();
    if (!clip || draft.frames || !(shape.value('start') || shape.value('end'))) return;
    Footage.open(clip).then(
      footage => this.update(() => draft.learnFrames(clip, footage.frames)),
      error => clip === draft.shape.file('target') && this.fail(error, 'target'));
  }

  targetControl() {
    return this.control('target', { label: this.draft.input('target')?.kinds.includes('video') ? 'Your photo or clip' : 'Your photo' });
  }
}

export class AppearanceScreen extends Screen {
  /** @override */
  layOut() {
    this.stage.isComparing = true;
    return [
      ...this.example({ styleId: { label: 'Change' }, source: { label: 'Before' }, style: { label: 'After' } }),
      this.control('target', { label: 'Your photo' }),
      this.control('mode', {
        label: 'What changes',
        choices: { color: 'Colour' },
        hint: 'Auto recolours where it can, and repaints where that would fail.',
      }),
      this.control('strength'),
      this.control('textureAmount'),
    ];
  }
}
