import { button, byId, make, onDrop, say } from '../dom.js';
import { DeviceCamera } from './device-camera.js';
import { Gallery } from './gallery.js';
import { Painter } from './painter.js';
import { Roll } from './roll.js';

const modeKey = 'likewise-camera-mode', noticeMilliseconds = 6000;
const modes = { person: 'Person', face: 'Face' };

const painter = new Painter();
const gallery = new Gallery(painter, tell);
const roll = new Roll({ tell, cover: runCamera });
const camera = new DeviceCamera(painter, { show, take: shot => roll.add(shot), fail: error => fail(error, () => runCamera()) });
const retry = button('Try again', () => {}, { kind: 'primary' });
let noticeTimer = 0;

/** @param {string} message */
function tell(message) {
  say(byId('notice'), message);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => say(byId('notice'), ''), noticeMilliseconds);
}

/** @param {string} words */
function prompt(words) {
  retry.remove();
  say(byId('words'), words);
  byId('prompt').hidden = false;
}

/** @param {unknown} error @param {() => unknown} tryAgain */
function fail(error, tryAgain) {
  prompt(error instanceof Error ? error.message : String(error));
  retry.onclick = tryAgain;
  byId('prompt').append(retry);
}

/** @param {HTMLCanvasElement} canvas */
function show(canvas) {
  if (!canvas.isConnected) byId('view').prepend(Object.assign(canvas, { role: 'img', ariaLabel: 'The camera, painted' }));
  if (!byId('prompt').hidden && !camera.fault) byId('prompt').hidden = true;
}

/** It rests while nobody can see it, which spares the battery and turns its light off. */
function runCamera(isCovered = document.querySelector('dialog') !== null) {
  if (isCovered || document.hidden) return camera.stop();
  prompt('Starting the camera…');
  camera.start();
  // A screen that falls asleep would end a clip. A phone that saves power refuses.
  navigator.wakeLock?.request().catch(() => {});
}

/** @param {string} picked */
function modeSwitch(picked) {
  /** @param {string} mode */
  const pick = mode => painter.useMode(mode).then(() => localStorage.setItem(modeKey, mode));
  const choices = Object.entries(modes).map(([value, words]) => make('label', {},
    make('input', { type: 'radio', className: 'unseen', name: 'mode', value, checked: value === picked, onchange: () => pick(value) }),
    words));
  return make('div', { className: 'modes', role: 'radiogroup', ariaLabel: 'What is painted' }, ...choices);
}

/** It waits until the app's files have come, so that the service worker finds them in the browser's cache. */
async function keepForOffline() {
  if (!navigator.serviceWorker.controller) navigator.serviceWorker.oncontrollerchange = () => tell('The app now works without a network.');
  await navigator.serviceWorker.register('service-worker.js');
}

async function open() {
  if (!isSecureContext) throw new Error('The app needs an address that begins with https, or localhost.');
  const mode = localStorage.getItem(modeKey) ?? 'person';
  await Promise.all([painter.useMode(mode), gallery.open(), roll.showNewest()]);
  camera.element.prepend(roll.element);
  byId('tools').append(gallery.element, modeSwitch(mode), camera.element);
  gallery.element.querySelector('[aria-pressed=true]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
  onDrop(document.body, files => gallery.add(files));
  document.addEventListener('visibilitychange', () => runCamera());
  runCamera();
  keepForOffline().catch(() => tell('This browser will not keep the app for use without a network.'));
}

open().catch(error => fail(error, () => location.reload()));
