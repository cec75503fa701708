// Turns what the user picks or drops into files by their paths.

/** @typedef {{path: string, files: Map<string, Blob>}} Input `path` is a file, a folder, or "" for all. */

/** Folders that no tree reads, and that can hold thousands of files. */
const VERSION_CONTROL = /(^|\/)\.(git|hg|svn|bzr|jj)\//;

/** @type {(entries: [string, Blob][]) => Input} */
export function inputOf(entries) {
  const files = new Map(entries.filter(([path]) => !VERSION_CONTROL.test(path)));
  const tops = new Set([...files.keys()].map((path) => path.split("/")[0]));
  return { path: tops.size === 1 ? [...tops][0] : "", files };
}

/** @type {(list: FileList) => Input} */
export function picked(list) {
  return inputOf([...list].map((file) => [file.webkitRelativePath || file.name, file]));
}

/** @type {(transfer: DataTransfer) => Promise<Input>} */
export async function dropped(transfer) {
  // The list is emptied once the event's handler waits, so its entries are taken first.
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (entries.length === 0) return picked(transfer.files);
  return inputOf((await Promise.all(entries.map(filesUnder))).flat());
}

/** @type {(entry: FileSystemEntry) => Promise<[string, File][]>} */
async function filesUnder(entry) {
  const path = entry.fullPath.slice(1);
  if (entry.isFile) return [[path, await new Promise((...ends) => entry.file(...ends))]];
  if (VERSION_CONTROL.test(`${path}/`)) return [];
  const reader = entry.createReader();
  const children = [];
  // Each call gives one batch, and an empty one at the end.
  for (;;) {
    const batch = await new Promise((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) break;
    children.push(...batch);
  }
  return (await Promise.all(children.map(filesUnder))).flat();
}

/** @type {(name: string) => Promise<Input>} */
export async function sample(name) {
  const response = await fetch(`samples/${name}`);
  if (!response.ok) throw `The sample could not be loaded (HTTP status ${response.status}).`;
  return inputOf([[name, await response.blob()]]);
}
