import { undoButtons } from '../controls/undo.js';
import { button, make, showDialog } from '../dom.js';
import { sizeOf, view } from '../media.js';
import { noteOf, patiently } from '../service/api.js';
import { Stage } from '../stage/stage.js';
import { Brush } from './brush.js';
import { blank, clear, colorOf, within } from './pixels.js';

/**
 * A painting, and what it lies on.
 * @typedef {object} Underlay
 * @property {File} under
 * @property {() => Promise<File | ImageData>} [start] What is painted on until there is a painting, if not the plain ground.
 * @typedef {import('./brush.js').Subject & Underlay} Layer
 */

// The service takes labels and masks at any size, and a larger one would only make each stroke slower.
export const labelSide = 1600;

export const [black, white] = [colorOf('#000000'), colorOf('#ffffff')];

/**
 * Opens the brush over a picture. Each stroke goes into the draft at once, so closing the dialog loses nothing.
 * @param {import('../draft/draft.js').Draft} draft
 * @param {object} how
 * @param {string} how.heading
 * @param {string} how.hint
 * @param {'mask' | 'labels' | 'layer'} how.look A mask dims the picture where it is black, labels tint it, and a layer covers it.
 * @param {() => Layer | null} how.layer It is asked after each change. The dialog closes if there is none, as after an undo.
 * @param {(sync: () => void) => Control} [how.chooser] A control that changes which layer that is.
 */
export function paintOver(draft, { heading, hint, look, layer, chooser }) {
  return showDialog(heading, `workbench ${look}`, close => {
    const stage = new Stage();
    const steps = undoButtons(draft);
    const brush = new Brush(stage, steps.element);
    const controls = chooser ? [chooser(sync)] : [];
    /** @type {{ under?: File, size?: Point, start?: File | ImageData, isStarting?: boolean }} */
    let shown = {};
    let hasBegun = false;

    function sync() {
      const now = layer();
      if (!now) return close();
      if (now.under !== shown.under) lay(now).catch(error => stage.prompt(noteOf(error).message));
      if (shown.size && !now.painting && !shown.isStarting) begin(now, shown.size).catch(error => stage.prompt(noteOf(error).message));
      const painting = shown.size && (now.painting ?? shown.start);
      brush.show({ ...now, painting });
      if (painting && !hasBegun) brush.zoom.surface.focus();
      hasBegun ||= Boolean(painting);
      for (const control of [...controls, steps]) control.sync();
    }

    /** @param {Layer} now */
    async function lay({ under }) {
      const mine = shown = { under };
      const picture = await view(under, 2048);
      if (mine !== shown) return;
      if (!picture) throw new Error(`${under.name} cannot be shown.`);
      shown.size = sizeOf(picture);
      stage.show(picture, 'The picture under the paint', null, false);
      stage.prompt('');
      sync();
    }

    /** @param {Layer} now @param {Point} size */
    async function begin({ start, palette, ground = clear }, size) {
      const mine = Object.assign(shown, { isStarting: true });
      if (start) stage.prompt('Getting it ready…');
      mine.start = start ? await patiently(start) : blank(palette ? within(size, labelSide) : size, ground);
      if (mine !== shown) return;
      stage.prompt('');
      sync();
    }

    follow(draft, stage.view, sync);
    return [...controls.map(control => control.element), stage.view, brush.tools,
      make('div', 'heading', make('small', {}, hint), button('Done', close, { icon: 'check', kind: 'primary' }))];
  });
}

/**
 * Calls `sync` once an element is in its dialog, and after each change of the draft until it has left the page.
 * @param {EventTarget} draft @param {Element} element @param {() => void} sync
 */
export function follow(draft, element, sync) {
  const changed = () => element.isConnected ? sync() : draft.removeEventListener('change', changed);
  draft.addEventListener('change', changed);
  queueMicrotask(changed);
}
