// Runs the module away from the page's thread. Each message names a method and its arguments.

import init, { Job, panic_message } from "./doc_web.js";

/** @type {Job} */
let job;

/** @type {(json: string | undefined) => any} */
const parse = (json) => (json === undefined ? null : JSON.parse(json));

/** @type {(file: Blob, name: string) => Promise<Uint8Array>} */
async function bytesOf(file, name) {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw `${name} cannot be read. If it has changed since it was opened, open it again.`;
  }
}

const methods = {
  /** @param {WebAssembly.Module} module */
  async start(module) {
    await init({ module_or_path: module });
    job = Job.create();
    return parse(job.catalogue());
  },

  /**
   * @param {Map<string, Blob>} files
   * @param {File[]} optionFiles
   * @param {object} request
   */
  async convert(files, optionFiles, request) {
    job.free();
    job = Job.create();
    for (const [path, file] of files) job.add_file(path, await bytesOf(file, path));
    for (const file of optionFiles) job.add_option_file(file.name, await bytesOf(file, file.name));
    return parse(job.convert(JSON.stringify(request)));
  },

  output: (path) => job.output(path),
  zip: () => job.zip(),
  sourceLines: (path, line) => parse(job.source_lines(path, line)),
  outputLines: (path) => parse(job.output_lines(path)),
  outputPage: (path) => parse(job.output_page(path)),
};

/** @param {{id: number, method: string, values: any[]}} call */
async function answer({ id, method, values }) {
  try {
    postMessage({ id, value: await methods[method](...values) });
  } catch (error) {
    // The module's own errors are strings. Any other leaves its memory in an unknown state.
    const isFatal = typeof error !== "string";
    postMessage({ id, isFatal, error: isFatal ? explain(error) : error });
  }
}

/** @type {(error: Error) => string} */
function explain(error) {
  const panic = job && panic_message();
  if (panic) return `doc-hub has a fault: ${panic}`;
  return `The converter stopped, perhaps for lack of memory (${error.message}). The command line takes larger files.`;
}

// One call at a time, although some wait for files.
let queue = Promise.resolve();
onmessage = ({ data }) => (queue = queue.then(() => answer(data)));
