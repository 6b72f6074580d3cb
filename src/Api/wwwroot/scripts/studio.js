import { button, byId, make, title } from './dom.js';
import { askForKey } from './key-dialog.js';
import { GuidedScreen } from './screens/guided.js';
import { HistoryScreen } from './screens/history.js';
import { AppearanceScreen, ArtisticScreen } from './screens/photos.js';
import { PortraitScreen } from './screens/portrait.js';
import { Screen } from './screens/screen.js';
import { TextScreen } from './screens/text.js';
import * as api from './service/api.js';

/** In the order of their tabs. Any other method gets the plain screen, after these. */
const kinds = new Map(Object.entries({
  'text': TextScreen,
  'dynamic-text': TextScreen,
  'guided': GuidedScreen,
  'portrait': PortraitScreen,
  'video': Screen,
  'artistic': ArtisticScreen,
  'appearance': AppearanceScreen,
}));

/** Each keeps its settings while another is shown. @type {Map<string, Screen | HistoryScreen>} */
const screens = new Map();

/** @type {Screen | HistoryScreen | undefined} */
let shown;

/** @param {string} name */
const tabOf = name => name === 'dynamic-text' ? 'text' : name;

/** The address is `#METHOD`, `#METHOD/JOB` or `#history`. */
function route() {
  const [wanted = '', jobId] = location.hash.slice(1).split('/');
  const [name, screen] = [...screens].find(([name]) => name === wanted) ?? [...screens][0] ?? [];
  if (!name || !screen) return;
  if (screen !== shown) {
    shown?.close();
    byId('main').replaceChildren(screen.element);
  }
  shown = screen;
  document.title = `${title(tabOf(name))} · Likewise`;
  for (const tab of byId('tabs').querySelectorAll('a')) {
    tab.ariaCurrent = tab.dataset.tab === tabOf(name) ? 'page' : null;
    if (!tab.ariaCurrent) continue;
    tab.hash = name;
    byId('tabs').scrollLeft = tab.offsetLeft - byId('tabs').offsetLeft - (byId('tabs').clientWidth - tab.clientWidth) / 2;
  }
  screen.open(jobId);
}

async function start() {
  /** @type {Method[]} */
  const methods = await api.json('v1/methods');
  for (const name of new Set([...kinds.keys(), ...methods.map(method => method.name)])) {
    const method = methods.find(method => method.name === name);
    if (method) screens.set(name, new (kinds.get(name) ?? Screen)(method));
  }
  screens.set('history', new HistoryScreen());
  for (const name of new Set([...screens.keys()].map(tabOf))) {
    const tab = make('a', { href: `#${name}` }, title(name));
    tab.dataset.tab = name;
    byId('tabs').append(tab);
  }
  addEventListener('hashchange', route);
  route();
}

// A file that misses its mark must not take the page's place.
for (const type of ['dragover', 'drop']) {
  addEventListener(type, event => event instanceof DragEvent && event.dataTransfer?.types.includes('Files') && event.preventDefault());
}

api.events.addEventListener('unauthorized', () => askForKey(true));
byId('service').append(button('API key', () => askForKey(), { icon: 'key', kind: 'quiet bare' }));
start().catch(error => {
  const needsKey = error instanceof api.Refusal && error.status === 401;
  byId('main').replaceChildren(make('div', 'nothing', make('h3', {}, needsKey ? 'This service needs a key' : api.noteOf(error).message), needsKey ? button('Enter a key', () => askForKey()) : button('Try again', () => location.reload())));
});
