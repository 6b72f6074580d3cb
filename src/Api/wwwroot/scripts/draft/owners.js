// What was made for one file is wrong for the next, so it leaves with it.

/** By method and file field, the fields that belong to it. @type {Record<string, Record<string, string[] | undefined> | undefined>} */
const owned = {
  'appearance': { style: ['sourceMask'], target: ['mask'] },
  'artistic': { target: ['mask', 'under', 'start', 'end'] },
  'dynamic-text': { source: ['sourceInk'], target: ['ink'] },
  'portrait': { target: ['start', 'end'] },
  'text': { source: ['sourceInk'], target: ['ink'] },
  'video': { target: ['mask', 'under', 'start', 'end'] },
};

/** Whether a field, or a part, belongs to a field's first file. @param {string} method @param {string} owner @param {string} name */
export const owns = (method, owner, name) => name.startsWith(`${owner}.`)
  || ['Landmarks', 'Segments', 'Mask'].some(kind => name === owner + kind)
  || Boolean(owned[method]?.[owner]?.includes(name));

/** Options that describe the example's files, and so are a style's and never the user's own. */
export const ofTheExample = ['preset', 'frame', 'weight', 'sourceInk'];
