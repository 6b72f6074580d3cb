/** Likewise.StyleBlit in its worker, which answers calls in their order. */
export class Painter {
  #worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  /** @type {((answer: { error?: string }) => void)[]} */
  #waiting = [];

  constructor() {
    this.#worker.onmessage = ({ data }) => this.#waiting.shift()?.(data);
    this.#worker.onerror = () => this.#waiting.splice(0).forEach(settle => settle({ error: 'The painter could not be loaded.' }));
  }

  /** @param {ImageData} picture It is used up. @returns {Promise<{ picture: ImageData, faces: number }>} */
  paint(picture) {
    return this.#call({ picture }, picture.data.buffer);
  }

  /** @param {string} mode A PortraitMode. */
  useMode(mode) {
    return this.#call({ mode });
  }

  /** @param {ArrayBuffer} file */
  useStyleFile(file) {
    return this.#call({ file }, file);
  }

  /** @param {ImageData} painting @param {string | null} landmarks */
  usePainting(painting, landmarks) {
    return this.#call({ painting, landmarks }, painting.data.buffer);
  }

  /** @template Answer @param {import('./worker.js').Call} call @param {Transferable[]} transfer @returns {Promise<Answer>} */
  #call(call, ...transfer) {
    this.#worker.postMessage(call, transfer);
    return new Promise((resolve, reject) => this.#waiting.push(answer => {
      if (answer.error === undefined) resolve(/** @type {Answer} */ (answer));
      else reject(new Error(answer.error));
    }));
  }
}
