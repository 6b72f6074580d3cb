// Keeps one build's files, so that the app starts with no network. A newer build takes over once the app has been closed.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

// scripts/build-camera.sh puts a hash of the files here, and lists them in files.txt.
const build = '{build}';
const prefix = `${worker.registration.scope} build `, cacheName = prefix + build;

async function keepFiles() {
  const list = await (await fetch('files.txt', { cache: 'no-cache' })).text();
  const cache = await caches.open(cacheName);
  await cache.addAll(['.', ...list.trim().split('\n')].map(path => new Request(path, { cache: 'no-cache' })));
}

async function takeOver() {
  for (const name of await caches.keys()) {
    if (name.startsWith(prefix) && name !== cacheName) await caches.delete(name);
  }
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const address = request.url.replace(/\/index\.html\b/, '/');
  return await caches.match(address, { cacheName, ignoreSearch: true, ignoreVary: true }) ?? fetch(request);
}

worker.addEventListener('install', event => event.waitUntil(keepFiles()));
worker.addEventListener('activate', event => event.waitUntil(takeOver()));
worker.addEventListener('fetch', event => event.respondWith(answer(event.request)));
