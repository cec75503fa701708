// The page's handle on the worker. A conversion that is no longer wanted is ended with its worker.

/** What a call rejects with when a newer conversion has taken its place. */
export const OUTDATED = Symbol("outdated");

export class Converter {
  /** @type {WebAssembly.Module} */ #module;
  /** @type {Worker | null} */ #worker = null;
  /** @type {Map<number, {resolve: Function, reject: Function}>} */ #waiting = new Map();
  #lastId = 0;

  /** Loads the module, and gives its catalogue of formats. @returns {Promise<object>} */
  async load() {
    const response = await fetch(new URL("doc_web_bg.wasm", import.meta.url));
    if (!response.ok) throw `The converter could not be loaded (HTTP status ${response.status}).`;
    this.#module = await WebAssembly.compile(await response.arrayBuffer());
    return this.#start();
  }

  /** Ends the calls that are under way, if there are any. */
  cancel() {
    if (this.#waiting.size > 0) this.#stop(OUTDATED);
  }

  /** Calls a method of worker.js. @type {(method: string, ...values: any[]) => Promise<any>} */
  call(method, ...values) {
    // If the start fails, so does this call.
    if (!this.#worker) this.#start().catch(() => {});
    const id = ++this.#lastId;
    this.#worker.postMessage({ id, method, values });
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  #start() {
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onerror = () => this.#stop("The converter could not be started.");
    this.#worker.onmessage = ({ data: { id, value, error, isFatal } }) => {
      if (isFatal) return this.#stop(error);
      const call = this.#waiting.get(id);
      this.#waiting.delete(id);
      if (error === undefined) call?.resolve(value);
      else call?.reject(error);
    };
    return this.call("start", this.#module);
  }

  /** @param {string | symbol} reason */
  #stop(reason) {
    this.#worker?.terminate();
    this.#worker = null;
    for (const call of this.#waiting.values()) call.reject(reason);
    this.#waiting.clear();
  }
}
