import { maskField } from '../brush/mask.js';
import { elsewhere, group } from '../controls/field.js';
import { Gallery } from '../controls/gallery.js';
import { button, clamp, fileChooser, make, say } from '../dom.js';
import { icon } from '../icons.js';
import { addressOf, isMoving, save, view } from '../media.js';
import * as api from '../service/api.js';
import { isSample } from '../service/samples.js';
import { clock } from '../stage/transport.js';
import { toast, toastError } from '../toasts.js';
import { Footage } from '../video/footage.js';
import { paintOnFrame } from '../video/key-brush.js';
import { keyList } from '../video/key-list.js';
import { KeyPainter } from '../video/key-painter.js';
import { addKeys, giveNumbers, keyOn, keysOf, moveKey, needsNumbers, place, setKeys } from '../video/keys.js';
import { underField } from '../video/layers.js';
import { roleOf } from '../video/roles.js';
import { Timeline } from '../video/timeline.js';
import { Screen } from './screen.js';

// Scrubbing asks for a frame only where it rests.
const restMilliseconds = 80;

/** A clip, its keys on a timeline, and where the last run's paint was weakest. */
export class VideoScreen extends Screen {
  #timeline = new Timeline({
    go: frame => this.#go(frame),
    drop: (files, frame) => this.#add(files, frame),
    moveKey: (from, to) => moveKey(this.draft, from, to),
  });

  #number = make('input', { type: 'text', inputMode: 'numeric', ariaLabel: 'Frame number' });
  #position = make('span', 'time');
  #painter;
  /** @type {File | undefined} */
  #clip;
  /** @type {Footage | null} */
  #footage = null;
  /** Why the clip could not be read. @type {unknown} */
  #clipFault = null;
  #loading = new AbortController();
  #frame = 0;
  #restingFrame = 0;
  /** @type {number[]} */
  #suggested = [];
  /** @type {Confidence | null} */
  #confidence = null;
  /** What the stills on the stage are of, and their request. @type {{ of: unknown[], request: AbortController }} */
  #stills = { of: [], request: new AbortController() };

  /** @param {Method} method @param {Method[]} methods */
  constructor(method, methods) {
    super(method);
    const artistic = methods.find(({ name }) => name === 'artistic');
    this.#painter = artistic && new KeyPainter(artistic);
    this.draft.addEventListener('change', () => this.draft.cause === 'edit' && this.#leaveKeysBehind());
  }

  /** @override */
  get isLive() {
    return false;
  }

  /** @override @returns {Field[]} */
  get previewFields() {
    return [...super.previewFields, ['outputs', 'confidence']];
  }

  /** @override @returns {Field[]} */
  get keptFields() {
    const { shape } = this.draft;
    /** @type {Field[]} */
    const more = this.earlierJobId ? [['earlierJob', this.earlierJobId]] : [];
    if (!shape.values('outputs').includes('confidence')) more.push(['outputs', 'confidence']);
    return [...super.keptFields, ...more];
  }

  /** The first frame of the result on the stage. */
  get #start() {
    return Number(this.result?.job.options.start ?? 0);
  }

  /** @override */
  layOut() {
    this.stage.isComparing = true;
    this.stage.divide(25);
    this.stage.transport.addEventListener('time', () => this.#follow());
    const gallery = new Gallery(this.draft, { label: 'Saved keys' }, 'only stored');
    const bench = this.#bench();
    this.dock.replaceChildren(bench.element);
    return [
      this.control('target', { label: 'Your clip', hint: 'It is uploaded once. Its sound and timing are kept.' }),
      keyList(this.draft, {
        advice: () => this.#advice(),
        pictureOf: async frame => this.#footage?.picture(frame, 160) ?? null,
        go: frame => this.#go(frame),
        retouch: frame => this.#paint(frame),
        add: files => this.#add(files),
      }),
      group(make('div', 'stack tight saved'), gallery.control, gallery.saver),
      maskField(this.draft, async () => this.#footage?.export(this.#frame)),
      this.control('background', { label: 'Where there is no paint', choices: { clip: 'The clip', transparent: 'Nothing' }, hint: '' }),
      underField(this, { advice: 'Paint the new layer’s keys.', begin: () => setKeys(this.draft, []) }),
      this.control('light', { choices: { follow: 'Follows the clip', hold: 'Stays as painted' }, hint: '' }),
      this.control('quality'),
      this.control('format', { label: 'Save as', hint: '' }),
      elsewhere(bench.sync),
    ];
  }

  /** @override @param {File[]} files */
  async drop(files) {
    const { draft } = this;
    const role = await roleOf(files, draft.files('target').some(clip => !isSample(clip)));
    if (role === 'style') return this.#add(files);
    if (role === 'target') draft.setFiles(role, files);
    else if (role) draft.assign(files.map(file => [role, file]));
  }

  /** @override */
  refresh() {
    if (needsNumbers(this.draft)) giveNumbers(this.draft, this.#footage).catch(error => this.fail(error, 'style'));
    if (this.#clipFault && this.draft.files('target')[0] === this.#clip) this.fail(this.#clipFault, 'target');
    else super.refresh();
  }

  /** Keys are added with the clip in view, so their lack is said beside it. @override @param {import('./screen.js').ShownNote} [note] */
  promptFor(note) {
    return note?.kind === 'need' && this.stage.media ? '' : super.promptFor(note);
  }

  /** The earlier job was named by this screen, not by the user. @override @param {Job} job */
  warningsOf(job) {
    return job.warnings.filter(warning => warning.code !== 'nothing_reused');
  }

  /** @override @param {HTMLImageElement | HTMLVideoElement} media @param {HTMLImageElement | HTMLVideoElement | null} before */
  present(media, before) {
    const { result } = this;
    const report = result?.outputs.find(output => output.name === 'confidence.json');
    this.#confidence = null;
    if (result && report) {
      if (!this.draft.values('outputs').includes('confidence')) result.outputs = result.outputs.filter(output => output !== report);
      /** @type {Promise<Confidence>} */ (api.json(report.url))
        .then(confidence => result === this.result && this.update(() => this.#confidence = confidence), toastError);
    }
    this.#stills.of = [];
    this.stage.show(media, result ? 'The result' : 'The clip', before, result ? undefined : false);
  }

  /** @returns {Control} */
  #bench() {
    const { player, speaker } = this.stage.transport;
    const kind = 'quiet bare';
    this.#number.onchange = () => this.#go(Number.parseInt(this.#number.value) || 0);
    this.#number.onfocus = () => this.#go(this.#frame);
    const chooser = fileChooser({ name: 'key', multiple: true, ariaLabel: 'Add painted frame' }, files => this.#add(files));
    const steps = make('div', 'row',
      player,
      button('Previous frame', () => this.#go(this.#frame - 1), { icon: 'back', kind }),
      this.#number,
      button('Next frame', () => this.#go(this.#frame + 1), { icon: 'forward', kind }),
      this.#position, speaker, make('small', 'legend', 'Weakness of the paint'));
    const forFrame = make('div', 'row for-frame',
      button('Paint on it', () => this.#paint(), { icon: 'brush', kind: 'quiet' }),
      this.#painter && button('Paint it for me', () => this.#withFrame((footage, frame) =>
        this.#painter?.ask(this.draft, footage, frame, this.#advice().map(advice => advice.frame))), { icon: 'wand', kind: 'quiet' }),
      button('Download frame', () => this.#withFrame(download), { icon: 'download', kind: 'quiet' }),
      make('label', { className: 'button quiet', title: 'Add painted' }, chooser, icon('upload'), make('span', {}, 'Add painted')));
    const element = make('div', { className: 'bench', role: 'group', ariaLabel: 'Timeline' },
      this.#timeline.element, make('div', 'heading', steps, forFrame));
    element.onkeydown = event => {
      if (event.key !== ' ' || !(event.target instanceof HTMLDivElement)) return;
      event.preventDefault();
      this.stage.transport.toggle();
    };
    return {
      element,
      sync: () => {
        if (this.draft.files('target')[0] !== this.#clip) this.#load(this.draft.files('target')[0]);
        // A job from elsewhere has a result to play, but no clip.
        element.hidden = !this.#footage && player.disabled;
        element.classList.toggle('clipless', !this.#footage);
        speaker.hidden = this.#footage?.hasSound === false;
        this.stage.transport.offset = this.#footage?.startOf(this.#start) ?? 0;
        const keys = keysOf(this.draft).map(({ frame }) => /** @type {Advice} */ ({ frame, kind: 'key', words: 'Key' }));
        this.#timeline.mark([...keys, ...this.#advice()].sort((one, other) => one.frame - other.frame));
        this.#timeline.chart(this.result ? this.#confidence?.frames ?? [] : []);
        this.#follow();
      },
    };
  }

  /** @param {File} [clip] */
  async #load(clip) {
    this.#loading.abort();
    const { signal } = this.#loading = new AbortController();
    [this.#clip, this.#suggested, this.#frame, this.#restingFrame] = [clip, [], 0, 0];
    this.#footage = this.#clipFault = this.#confidence = null;
    if (!clip) return;
    try {
      const footage = await Footage.open(clip);
      if (signal.aborted) return;
      this.#footage = footage;
      this.#timeline.load(footage).catch(toastError);
      this.draft.learnFrames(clip, footage.frames);
      if (this.isCurrent || this.isRunning) this.update();
      else this.refresh();
      const suggested = await footage.suggestKeys(signal);
      if (!signal.aborted) this.update(() => this.#suggested = suggested);
    } catch (error) {
      if (signal.aborted) return;
      if (this.#footage) toastError(error);
      else this.fail(this.#clipFault = error, 'target');
    }
  }

  /** Where a key would help: by the last run if there is one, and else by the clip alone. @returns {Advice[]} */
  #advice() {
    /** @type {Advice[]} */
    const advice = this.result && this.#confidence
      ? this.#confidence.nextKeys.map(({ frame }, i) => ({ frame, kind: 'weak', words: i ? 'Weak paint' : 'Weakest paint' }))
      : this.#suggested.map(frame => ({ frame, kind: 'suggested', words: 'Suggested key' }));
    return advice.filter(({ frame }) => !keyOn(this.draft, frame));
  }

  /** @param {number} frame */
  #go(frame) {
    const { transport } = this.stage;
    if (!this.#footage) return;
    this.#frame = clamp(frame, 0, this.#footage.frames - 1);
    transport.pause(this.#footage.middleOf(this.#frame) - transport.offset);
    this.#number.value = String(this.#frame);
    this.#follow();
  }

  /** Shows where the playhead is. */
  #follow() {
    const [{ transport }, footage] = [this.stage, this.#footage];
    if (!footage) return;
    if (transport.isPlaying) this.#frame = footage.frameAt(transport.seconds + transport.offset);
    else this.#restingFrame = this.#frame;
    this.#timeline.show(this.#frame);
    if (document.activeElement !== this.#number) this.#number.value = String(this.#frame);
    say(this.#position, clock(footage.startOf(this.#frame)));
    this.#showStills(footage, transport.isPlaying ? null : this.#frame);
  }

  /**
   * At rest, the service's own frame lies over the clip, and a key that is not painted in yet over the result.
   * @param {Footage} footage
   * @param {number | null} frame
   */
  #showStills(footage, frame) {
    const key = this.isCurrent ? undefined : keyOn(this.draft, frame ?? -1)?.file;
    const of = [frame, key, this.stage.media];
    if (of.every((part, i) => part === this.#stills.of[i])) return;
    this.#stills.request.abort();
    const { request: { signal } } = this.#stills = { of, request: new AbortController() };
    if (frame === null || isMoving(this.stage.media)) this.stage.cover(null, null);
    if (frame === null) return;

    const end = Number(this.result?.job.options.end ?? Infinity);
    const isPainted = this.result && isMoving(this.stage.media) && frame >= this.#start && frame <= end;
    setTimeout(async () => {
      const [exact, painted] = await Promise.all([footage.picture(frame, undefined, signal).catch(() => null), key && view(key, 2048)]);
      if (signal.aborted) return;
      this.update(() => painted || isPainted ? this.stage.cover(painted ?? null, exact) : this.stage.cover(exact, null));
    }, restMilliseconds);
  }

  /** Keys belong to the clip that they were painted on, but the new one may be another export of it. */
  #leaveKeysBehind() {
    const { draft } = this;
    const [[clip], [earlier], keys] = [draft.files('target'), draft.before('target'), keysOf(draft)];
    if (!earlier || clip === earlier || !keys.length || keys[0]?.file !== draft.before('style')[0]) return;
    draft.amend(() => setKeys(draft, []));
    if (keys.every(key => isSample(key.file))) return;
    const notice = toast('The keys went with their clip', button('Keep them', () => {
      notice.remove();
      addKeys(draft, keys.filter(key => !keyOn(draft, key.frame)));
    }));
  }

  /** A file without a place of its own goes where the user last stopped, and not on a frame that is passing. @param {File[]} files */
  async #add(files, frame = this.#restingFrame) {
    try {
      const clip = this.#clip;
      const keys = await place(files, frame, this.#footage);
      if (clip !== this.#clip) return;
      const replaced = keys.filter(key => keyOn(this.draft, key.frame)).map(key => key.frame);
      addKeys(this.draft, keys);
      this.#go(keys[0]?.frame ?? frame);
      if (replaced.length) toast(`Replaced the key on frame ${replaced.join(', ')}. Undo brings it back.`);
    } catch (error) {
      toastError(error);
    }
  }

  /** Stops on a frame, and does something with it. @param {(footage: Footage, frame: number) => unknown} act */
  async #withFrame(act, frame = this.#frame) {
    this.#go(frame);
    try {
      if (this.#footage) await act(this.#footage, this.#frame);
    } catch (error) {
      toastError(error);
    }
  }

  /** @param {number} [frame] */
  #paint(frame) {
    this.#withFrame((footage, frame) => paintOnFrame(this.draft, footage, frame), frame);
  }
}

/** @param {Footage} footage @param {number} frame */
async function download(footage, frame) {
  const file = await footage.export(frame);
  save(addressOf(file), file.name);
}
