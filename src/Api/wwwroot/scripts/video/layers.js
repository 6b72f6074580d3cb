import { fixed, group, when } from '../controls/field.js';
import { button, make } from '../dom.js';
import * as api from '../service/api.js';
import { toast, toastError } from '../toasts.js';

/** @type {Record<string, string | undefined>} */
const otherSide = { person: 'scene', scene: 'person' };

/**
 * What shows where there is no paint, and a button that puts the result there, so that the next look is a layer over it.
 * @param {import('../screens/screen.js').Screen} screen
 * @param {{ advice: string, begin?: () => void }} layer What the user does next, and what else a new layer changes.
 */
export function underField(screen, { advice, begin }) {
  const { draft } = screen;

  async function stack() {
    const [signature, [output]] = [draft.signature, screen.result?.outputs ?? []];
    if (!output) return;
    const file = await api.file(output.url, output.name.replace('result', 'layer'));
    if (signature !== draft.signature) return;
    draft.change(() => {
      draft.setFiles('under', [file]);
      draft.setValues('mask', otherSide[draft.values('mask')[0] ?? ''] ?? '');
      begin?.();
    });
    toast(`The result now lies underneath. ${advice}`);
  }

  const isWhole = () => !draft.shape.values('start').length && !draft.shape.values('end').length;
  const adder = button('Add a layer over this result', () => stack().catch(toastError), { icon: 'layers', kind: 'wide' });
  return group(make('div', 'stack tight'),
    screen.control('under', { label: 'Underneath', hint: 'A picture or a clip that shows where there is no paint.' }),
    when(() => screen.result && screen.isCurrent && isWhole() && !draft.shape.whyIdle('under'), fixed(adder)));
}
