/** Files that are kept on the device, oldest first. Each has an address that ends in its name, but nothing is ever fetched from it. */
export class Shelf {
  #name;

  /** @param {string} name Users' files are stored under it, so it never changes. */
  constructor(name) {
    this.#name = `likewise-camera ${name}`;
  }

  async addresses() {
    return (await (await caches.open(this.#name)).keys()).map(request => request.url);
  }

  /** @param {string} address */
  async read(address) {
    const content = await (await caches.match(address, { cacheName: this.#name }))?.blob();
    if (!content) throw new Error('That file is no longer on this device.');
    return new File([content], new URL(address).searchParams.get('name') ?? '', { type: content.type });
  }

  /** @param {File} file */
  async add(file) {
    const address = new URL(`kept/${crypto.randomUUID()}?${new URLSearchParams({ name: file.name })}`, location.href).href;
    await (await caches.open(this.#name)).put(address, new Response(file));
    // Otherwise a browser that is short of room may clear the shelf.
    navigator.storage.persist();
    return address;
  }

  /** @param {string} address */
  async remove(address) {
    await (await caches.open(this.#name)).delete(address);
  }
}
