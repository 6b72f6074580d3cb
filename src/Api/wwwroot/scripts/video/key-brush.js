import { paintOver } from '../brush/dialog.js';
import { addKeys, keyOn } from './keys.js';

/**
 * Paints or retouches a frame's key. The key is a layer over the frame: where it is erased, the clip shows through in the result too.
 * @param {import('./keys.js').Draft} draft @param {import('./keys.js').Footage} footage @param {number} frame
 */
export async function paintOnFrame(draft, footage, frame) {
  const under = await footage.export(frame);
  const set = (/** @type {File} */ file) => addKeys(draft, [{ frame, file }]);
  await paintOver(draft, {
    heading: `Paint on frame ${frame}`,
    hint: 'Your paint follows what it lies on through the clip. Where you erase it, the clip shows.',
    look: 'layer',
    layer: () => draft.files('target')[0] === footage.file ? { under, painting: keyOn(draft, frame)?.file, name: under.name, set } : null,
  });
}
