import { button, make, showDialog } from '../dom.js';
import { isClip, isZip, learnKind } from '../media.js';

/** @typedef {'style' | 'target' | 'mask' | 'under'} Role The field that a file is meant for. */

/** @type {Record<Role, string>} */
const labels = { style: 'Painted keys', target: 'A new clip', mask: 'The mask', under: 'What lies underneath' };

/**
 * What files that were dropped on the picture are for. Where a wrong guess would put work aside, the user is asked.
 * @param {File[]} files @param {boolean} hasOwnClip
 * @returns {Promise<Role | undefined>}
 */
export async function roleOf(files, hasOwnClip) {
  const [file] = files;
  if (!file || files.length > 1) return 'style';
  const soundsLikeMask = /mask|matte/i.test(file.name);

  // A GIF may be a key or a clip. One that cannot be uploaded is reported where it is put.
  if (!isClip(file)) await learnKind(file).catch(() => {});
  if (!isClip(file)) return soundsLikeMask ? ask(file, ['mask', 'style']) : 'style';
  if (!soundsLikeMask && !hasOwnClip) return 'target';
  if (!soundsLikeMask && isZip(file) && /key/i.test(file.name)) return 'style';
  return ask(file, isZip(file) ? ['style', 'target', 'mask', 'under'] : ['target', 'mask', 'under']);
}

/** @param {File} file @param {Role[]} roles */
async function ask(file, roles) {
  /** @type {Role | undefined} */
  let chosen;
  await showDialog('What is this file?', 'roles', close => [make('p', {}, file.name), ...roles.map(role => button(labels[role], () => {
    chosen = role;
    close();
  }, { kind: 'wide' }))]);
  return chosen;
}
