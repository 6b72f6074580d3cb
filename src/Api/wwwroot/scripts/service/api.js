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

/** Sends `unauthorized` when the service wants a key. */
export const events = new EventTarget();

export class Refusal extends Error {
  /** @param {{ status?: number, detail?: string, field?: string | null, cause?: string | null }} problem */
  constructor({ status = 0, detail = `The service answered ${status}.`, field, cause }) {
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

export const unreachable = () => new Refusal({ detail: 'The service cannot be reached.' });

/** @returns {Record<string, string>} */
export const authorization = (value = key.get()) => value ? { Authorization: `Bearer ${value}` } : {};

/** @typedef {Omit<RequestInit, 'headers'> & { headers?: Record<string, string> }} Options */

/** @param {string} path @param {Options} options */
export async function request(path, { headers, ...options } = {}) {
  const response = await fetch(path, { ...options, headers: { ...authorization(), ...headers } })
    .catch(error => Promise.reject(isAbort(error) ? error : unreachable()));
  if (response.ok) return response;
  throw new Refusal({ ...await response.json().catch(() => ({})), status: response.status });
}

/** @template T @param {string} path @param {Options} [options] @returns {Promise<T>} */
export const json = async (path, options) => (await request(path, options)).json();

/** @param {string} path @param {Options} [options] */
export const blob = async (path, options) => (await request(path, options)).blob();

/** @param {string} path @param {string} name @param {Options} [options] */
export async function file(path, name, options) {
  const content = await blob(path, options);
  return new File([content], name, { type: content.type });
}

/** It goes through even while the page closes, and what has already gone is no error. @param {string} path */
export const remove = path => request(path, { method: 'DELETE', keepalive: true })
  .catch(error => error instanceof Refusal && error.status === 404 ? null : Promise.reject(error));

/** Every page of a list. @template T @param {string} path With a query. @returns {Promise<T[]>} */
export async function all(path) {
  const items = [];
  for (let cursor = ''; ;) {
    /** @type {Page<T>} */
    const page = await json(`${path}&cursor=${cursor}`);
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
