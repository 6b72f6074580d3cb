import { button, make, relabel } from '../dom.js';
import { Flipbook } from './flipbook.js';

/** @typedef {HTMLVideoElement | Flipbook} Clip */

// About two frames. A follower that drifts further is moved.
const driftSeconds = 0.08;

/** @param {number} seconds */
export const clock = seconds => `${Math.floor(seconds / 60)}:${(seconds % 60).toFixed(2).padStart(5, '0')}`;

/** Plays clips in step, with the first one's sound. It sends `time` as they move. A video's own controls would lie under the divider. */
export class Transport extends EventTarget {
  /** @type {Clip[]} */
  #clips = [];
  #isMuted = true;
  #hasChosenSound = false;
  /** The clip whose next frame is waited for. @type {Clip | null} */
  #awaited = null;

  /** How many seconds into the others the first clip begins. */
  offset = 0;
  player = button('Play', () => this.toggle(), { icon: 'play', kind: 'quiet bare' });
  speaker = button('Turn the sound on', () => this.#mute(!this.#isMuted), { icon: 'muted', kind: 'quiet bare' });
  #scrubber = make('input', { type: 'range', max: '1', step: '0.005', ariaLabel: 'Time' });
  #time = make('span', 'time');
  element = make('div', { className: 'transport', hidden: true }, this.player, this.#scrubber, this.#time, this.speaker);

  constructor() {
    super();
    this.#scrubber.oninput = () => this.seek(this.#scrubber.valueAsNumber * (this.#clips[0]?.duration ?? 0));
  }

  get seconds() {
    return this.#clips[0]?.currentTime ?? 0;
  }

  get isPlaying() {
    return this.#clips[0]?.paused === false;
  }

  /** @param {Clip[]} clips */
  drive(...clips) {
    for (const old of this.#clips.filter(old => !clips.includes(old))) {
      old.onplay = old.onpause = null;
      old.pause();
    }
    this.#clips = clips;
    this.element.hidden = this.player.disabled = !clips.length;
    this.speaker.disabled = !(clips[0] instanceof HTMLVideoElement);
    clips.forEach((clip, i) => {
      clip.muted = i > 0 || this.#isMuted;
      clip.onplay = clip.onpause = i ? null : () => this.#show();
    });
    this.#show();
  }

  play() {
    // A browser may refuse, and then the button stays as it is.
    for (const clip of this.#clips) clip.play().catch(() => {});
  }

  pause(seconds = this.seconds) {
    for (const clip of this.#clips) clip.pause();
    this.seek(seconds);
  }

  /** What starts unasked is silent, but whoever presses Play wants to hear it. */
  toggle() {
    if (this.isPlaying) return this.pause();
    if (!this.#hasChosenSound) this.#mute(false);
    this.play();
  }

  /** @param {number} seconds */
  seek(seconds) {
    this.#clips.forEach((clip, i) => clip.currentTime = seconds + (i ? this.offset : 0));
    this.#show();
  }

  /** @param {boolean} isMuted */
  #mute(isMuted) {
    this.#hasChosenSound = true;
    this.#isMuted = isMuted;
    this.drive(...this.#clips);
    relabel(this.speaker, isMuted ? 'Turn the sound on' : 'Turn the sound off', isMuted ? 'muted' : 'sound');
  }

  #show() {
    const [lead, ...followers] = this.#clips;
    relabel(this.player, this.isPlaying ? 'Pause' : 'Play', this.isPlaying ? 'pause' : 'play');
    if (!lead) return;
    for (const clip of followers.filter(clip => !clip.seeking && !lead.seeking)) {
      if (Math.abs(clip.currentTime - this.offset - lead.currentTime) > driftSeconds) clip.currentTime = lead.currentTime + this.offset;
    }
    this.#scrubber.valueAsNumber = lead.currentTime / lead.duration || 0;
    const place = lead instanceof Flipbook && lead.isAlbum ? `${lead.page + 1} of ${lead.duration}` : clock(lead.currentTime);
    this.#time.textContent = this.#scrubber.ariaValueText = place;
    this.dispatchEvent(new Event('time'));
    if (!this.isPlaying || this.#awaited === lead) return;
    this.#awaited = lead;
    lead.requestVideoFrameCallback(() => {
      if (this.#awaited === lead) this.#awaited = null;
      this.#show();
    });
  }
}
