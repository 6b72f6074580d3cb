import { takeAddress } from './address.js';
import { stepAskedBy } from './controls/undo.js';
import { button, byId, make, say, title } from './dom.js';
import { icon } from './icons.js';
import { askForKey, hasKeyInAddress, takeKeyFromAddress } from './key-dialog.js';
import { GuidedScreen } from './screens/guided.js';
import { HistoryScreen } from './screens/history.js';
import { AppearanceScreen, ArtisticScreen } from './screens/photos.js';
import { PortraitScreen } from './screens/portrait.js';
import { Screen } from './screens/screen.js';
import { TextScreen } from './screens/text.js';
import { VideoScreen } from './screens/video.js';
import * as api from './service/api.js';

/** In the order of their tabs. Any other method gets the plain screen, after these. */
const kinds = new Map(Object.entries(/** @type {Record<string, new (method: Method, methods: Method[]) => Screen>} */ ({
  'text': TextScreen,
  'dynamic-text': TextScreen,
  'guided': GuidedScreen,
  'portrait': PortraitScreen,
  'video': VideoScreen,
  'artistic': ArtisticScreen,
  'appearance': AppearanceScreen,
})));

/** Each keeps its settings while another is shown. @type {Map<string, Screen>} */
const screens = new Map();
const historyScreen = new HistoryScreen(screens);

/** @type {Screen | HistoryScreen | undefined} */
let shown;

/** @param {string} name */
const tabOf = name => name === 'dynamic-text' ? 'text' : name;

function route() {
  const { wanted, jobId } = takeAddress();
  const [name, screen] = wanted === 'history' ? [wanted, historyScreen]
    : [...screens].find(([name]) => name === wanted) ?? [...screens][0] ?? [];
  if (!name || !screen) return;
  if (screen !== shown) {
    for (const dialog of document.querySelectorAll('dialog')) dialog.close();
    shown?.close();
    byId('main').replaceChildren(screen.element);
  }
  shown = screen;
  document.title = `${title(tabOf(name))} · Likewise`;
  for (const tab of /** @type {NodeListOf<HTMLAnchorElement>} */ (document.querySelectorAll('a[data-tab]'))) {
    tab.ariaCurrent = tab.dataset.tab === tabOf(name) ? 'page' : null;
    if (!tab.ariaCurrent) continue;
    tab.hash = name;
    byId('tabs').scrollLeft = tab.offsetLeft - (byId('tabs').clientWidth - tab.clientWidth) / 2;
  }
  screen.open(jobId);
}

async function start() {
  if (hasKeyInAddress()) await takeKeyFromAddress();
  /** @type {Method[]} */
  const methods = await api.patiently(() => api.json('v1/methods'));
  for (const name of new Set([...kinds.keys(), ...methods.map(method => method.name)])) {
    const method = methods.find(method => method.name === name);
    if (method) screens.set(name, new (kinds.get(name) ?? Screen)(method, methods));
  }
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

addEventListener('paste', ({ clipboardData, target }) => {
  const isForText = target instanceof Element && target.matches('textarea, [type=text]') && clipboardData?.types.includes('text/plain');
  const [screen, files] = [Screen.front, [...clipboardData?.files ?? []]];
  if (files.length && !isForText) screen?.load().then(() => screen.drop(files));
});

addEventListener('keydown', event => {
  const step = stepAskedBy(event);
  if (!step || !Screen.front) return;
  event.preventDefault();
  Screen.front.draft[step]();
});

// The second click of a double click is meant for what the first one hit, and not for what has taken its place since.
/** @type {Element | null} */
let firstClicked = null;
addEventListener('click', event => {
  const control = event.target instanceof Element ? event.target.closest('button, a') : null;
  if (event.detail === 1) firstClicked = control;
  if (event.detail < 2 || !control || control === firstClicked) return;
  event.preventDefault();
  event.stopPropagation();
}, true);

// A link that is pasted into an open tab changes only the fragment, and everything on the page belongs to a key.
addEventListener('hashchange', event => {
  if (!hasKeyInAddress()) return;
  event.stopImmediatePropagation();
  location.reload();
});

api.events.addEventListener('unauthorized', () => askForKey(true));
api.events.addEventListener('outage', () => say(byId('outage'), 'The service cannot be reached. Your work is safe in this browser.'));
api.events.addEventListener('reachable', () => say(byId('outage'), ''));
byId('history').prepend(icon('history'));
byId('service').append(button('API key', () => askForKey(), { icon: 'key', kind: 'quiet bare' }));
start().catch(error => {
  const needsKey = error instanceof api.Refusal && error.status === 401;
  byId('main').replaceChildren(make('div', 'nothing', make('h3', {}, needsKey ? 'This service needs a key' : api.noteOf(error).message),
    needsKey ? button('Enter a key', () => askForKey()) : button('Try again', () => location.reload())));
});
