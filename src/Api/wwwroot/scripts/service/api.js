import { pause } from '../dom.js';

const probeMilliseconds = 1000;
const keyName = 'likewise-key';

/** A key that was typed stays in its tab. One from the service's link stays in the browser, where Swagger UI finds it too. */
export const key = {
  get: () => sessionStorage.getItem(keyName) ?? localStorage.getItem(keyName) ?? '',
  /** @param {string} value */
  keepInTab: value => sessionStorage.setItem(keyName, value),
  /** @param {string} value */
  keepInBrowser(value) {
    sessionStorage.removeItem(keyName);
    localStorage.setItem(keyName, value);
  },
  forget() {
    sessionStorage.removeItem(keyName);
    localStorage.removeItem(keyName);
  },
};

/** Sends `unauthorized` when the service wants a key, `outage` when it stops answering, and `reachable` when it answers again. */
export const events = new EventTarget();

export class Refusal extends Error {
  /** @param {{ status?: number, detail?: string, field?: string | null, cause?: string | null }} problem */
  constructor({ status = 400, detail = `The service answered ${status}.`, field, cause }) {
    super(cause ?? detail);
    this.status = status;
    this.field = field;
    if (status === 401) events.dispatchEvent(new Event('unauthorized'));
  }
}

/** @param {unknown} error */
export const isAbort = error => error instanceof DOMException && error.name === 'AbortError';

/** @param {unknown} error @returns {Note} */
export const noteOf = error => ({
  message: error instanceof Error ? error.message : String(error),
  field: error instanceof Refusal ? error.field : null,
});

class Outage extends Error {}

/** @param {unknown} error */
export const isOutage = error => error instanceof Outage;

/** @param {unknown} error */
export const isMissing = error => error instanceof Refusal && error.status === 404;

/** A proxy answers for a service that is down, and so does the service for its database. */
const answers = () => fetch('v1/fonts', { headers: authorization(), cache: 'no-store' }).then(({ status }) => status < 500, () => false);

/** @type {Promise<void> | null} */
let recovery = null;

/** Resolves when the service answers. Until it does, the page names the outage. */
export function whenReachable() {
  return recovery ??= (async () => {
    while (!await answers()) {
      events.dispatchEvent(new Event('outage'));
      await pause(probeMilliseconds);
    }
    recovery = null;
    events.dispatchEvent(new Event('reachable'));
  })();
}

/** Why a request got no answer. One that breaks off while the service answers others is no outage, and must not be repeated for ever. */
export async function silence() {
  if (!recovery && await answers()) return new Refusal({ status: 0, detail: 'The connection broke off. Try again.' });
  whenReachable();
  return new Outage('The service cannot be reached.');
}

/** Does something again after each outage that it meets. @template T @param {() => Promise<T>} act @returns {Promise<T>} */
export async function patiently(act) {
  for (let breaks = 0; ;) {
    try {
      return await act();
    } catch (error) {
      const brokeOff = error instanceof Refusal && error.status === 0 && breaks++ < 2;
      if (!isOutage(error) && !brokeOff) throw error;
      await whenReachable();
    }
  }
}

/** @param {number} status @param {object} problem */
export async function failureOf(status, problem) {
  const silent = status >= 502 && status <= 504 ? await silence() : null;
  return isOutage(silent) ? silent : new Refusal({ ...problem, status });
}

/** A connection can break before an answer, or in the middle of one. @template T @param {Promise<T>} arrival */
export const received = arrival => arrival.catch(async error => {
  throw error instanceof TypeError ? await silence() : error;
});

/** @returns {Record<string, string>} */
export const authorization = (value = key.get()) => value ? { Authorization: `Bearer ${value}` } : {};

/** @typedef {Omit<RequestInit, 'headers'> & { headers?: Record<string, string> }} Options */

/** @param {string} path @param {Options} options */
export async function request(path, { headers, ...options } = {}) {
  const response = await received(fetch(path, { ...options, headers: { ...authorization(), ...headers } }));
  if (response.ok) return response;
  throw await failureOf(response.status, await response.json().catch(() => ({})));
}

/** @template T @param {string} path @param {Options} [options] @returns {Promise<T>} */
export const json = async (path, options) => received((await request(path, options)).json());

/** @param {string} path @param {Options} [options] */
export const blob = async (path, options) => received((await request(path, options)).blob());

/** @param {string} path @param {string} name @param {Options} [options] */
export async function file(path, name, options) {
  const content = await blob(path, options);
  return new File([content], name, { type: content.type });
}

/** It goes through even while the page closes, and what has already gone is no error. @param {string} path */
export const remove = path => request(path, { method: 'DELETE', keepalive: true })
  .catch(error => isMissing(error) ? null : Promise.reject(error));

/** Every page of a list. @template T @param {string} path With a query. @returns {Promise<T[]>} */
export async function all(path) {
  const items = [];
  for (let cursor = ''; ;) {
    /** @type {Page<T>} */
    const page = await patiently(() => json(`${path}&cursor=${cursor}`));
    items.push(...page.items);
    if (!page.nextCursor) return items;
    cursor = page.nextCursor;
  }
}

/** @param {Field[]} fields */
export function form(fields) {
  const body = new FormData();
  for (const [name, value] of fields) body.append(name, value);
  return body;
}

/** The service's links may begin with its public name, and the page may talk only to where it came from. @param {string} url */
export const local = url => url.slice(url.lastIndexOf('/v1/') + 1);
