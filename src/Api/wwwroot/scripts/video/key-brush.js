import { paintOver } from '../brush/dialog.js';
import { carry } from './carried.js';
import { addKeys, keyNear, keyOn } from './keys.js';

/**
 * Paints or retouches a frame's key. The key is a layer over the frame: where it is erased, the clip shows through in the result too.
 * A new one begins with the nearest key's paint, or one stroke on it would take all other paint off the frames around it.
 * @param {import('./keys.js').Draft} draft @param {import('./keys.js').Footage} footage @param {number} frame
 */
export async function paintOnFrame(draft, footage, frame) {
  const [under, stop] = [await footage.export(frame), new AbortController()];
  await paintOver(draft, {
    heading: `Paint on frame ${frame}`,
    hint: 'Your paint follows what it lies on through the clip. Where you erase it, the clip shows.',
    look: 'layer',
    layer() {
      if (draft.files('target')[0] !== footage.file) return null;
      const near = keyNear(draft, frame);
      return {
        under,
        painting: keyOn(draft, frame)?.file,
        start: near && (() => carry(footage, near, frame, stop.signal)),
        name: under.name,
        set: file => addKeys(draft, [{ frame, file }]),
      };
    },
  });
  stop.abort();
}
