// Ties the page together: any change of the input or the settings starts a conversion.

import { Converter, OUTDATED } from "./converter.js";
import { byId, element } from "./dom.js";
import { dropped, inputOf, picked, sample } from "./inputs.js";
import { filesOf, showOptions, valuesOf } from "./options.js";
import { clearMessages, showReport, showStatus } from "./report.js";
import { emptyResult, listResults, showResult } from "./result-pane.js";
import { emptySource, listSources, selectLine, showSource } from "./source-pane.js";

/** @typedef {import("./inputs.js").Input} Input */

const TYPED = "document";
/** Typed text has no file name to tell its format by, and most of it has no other sign either. */
const TYPED_FORMAT = "markdown";
const PAUSE_IN_TYPING_MS = 250;

const converter = new Converter();
let catalogue;
/** @type {Input} */ let input = inputOf([]);
/** The last conversion's paths and report. */ let summary = null;
/** The file on the left, unless the input is new and none is chosen yet. */ let sourcePath = TYPED;
/** The file on the right. */ let resultPath = null;
let typingTimer;

/** Makes a handler whose failure the user is told of. @type {(work: Function) => (...values: any[]) => Promise<void>} */
const reporting = (work) => async (...values) => {
  try {
    await work(...values);
  } catch (error) {
    if (error === OUTDATED) return;
    document.querySelector("main").ariaBusy = "false";
    showStatus(String(error), true);
  }
};

const formatCalled = (formats, name) => formats.find((format) => format.name === name);
const entryOfSource = (path) => summary?.files.find((file) => file.sources[0] === path);
const entryOfResult = (path) => summary?.files.find((file) => file.output === path);

/** @type {(from: string) => Promise<object>} */
function run(from) {
  const { contents, numberSections } = byId("options").elements;
  return converter.call("convert", input.files, filesOf(byId("options")), {
    input: input.path,
    from: from || null,
    to: byId("to").value,
    readOptions: valuesOf(byId("read-options")),
    writeOptions: valuesOf(byId("write-options")),
    contents: contents.checked,
    numberSections: numberSections.checked,
  });
}

const convert = reporting(async () => {
  clearTimeout(typingTimer);
  converter.cancel();
  summary = null;
  byId("download").disabled = true;
  showOptions(byId("write-options"), "Writing", formatCalled(catalogue.writers, byId("to").value));
  const from = byId("from").value;
  if (from) showOptions(byId("read-options"), "Reading", formatCalled(catalogue.readers, from));
  document.querySelector("main").ariaBusy = String(input.files.size > 0);
  if (input.files.size === 0) {
    emptyResult();
    clearMessages();
    return showStatus("Ready. Open a file or a sample, or type.");
  }

  showStatus("Converting…");
  try {
    checkSizes();
    summary = await run(from);
    if (input.path === TYPED && !summary.isTree && !summary.files[0].from) summary = await run(TYPED_FORMAT);
  } catch (error) {
    if (error !== OUTDATED) [emptyResult, clearMessages].forEach((empty) => empty());
    throw error;
  }
  await showConversion();
  document.querySelector("main").ariaBusy = "false";
});

/** Reading a huge file only to refuse it could take all the memory that a page may have. */
function checkSizes() {
  for (const [path, file] of input.files) {
    if (file.size > catalogue.largestFile) {
      throw `${path} is larger than ${catalogue.largestFile >> 20} MiB, which is the limit.`;
    }
  }
}

async function showConversion() {
  const { files, paths, isTree } = summary;
  const detected = isTree ? null : files[0].from;
  byId("from").options[0].text = detected && !byId("from").value ? `detect: ${detected}` : "detect";
  showOptions(byId("read-options"), "Reading", formatCalled(catalogue.readers, byId("from").value || detected));

  const firstDocument = files.find((file) => file.status === "converted");
  const wanted = [resultPath, entryOfSource(sourcePath)?.output, "index.html", firstDocument?.output, paths[0]];
  resultPath = wanted.find((path) => paths.includes(path)) ?? null;
  if (sourcePath === null) {
    const sources = [entryOfResult(resultPath)?.sources[0], firstDocument?.sources[0], ...input.files.keys()];
    sourcePath = sources.find((path) => input.files.has(path));
    listSources([...input.files.keys()].sort(), sourcePath, input.path);
    await showSource(converter, sourcePath);
  }
  if (resultPath === null) emptyResult();
  else {
    listResults(paths, resultPath);
    await showResult(converter, { path: resultPath, anchor: "" }, openResult);
  }
  byId("download").disabled = paths.length === 0;
  byId("download").textContent = isZipped() ? "Download zip" : "Download";
  showReport(summary, byId("to").value, goToPlace);
}

const isZipped = () => summary.isTree || summary.paths.length > 1;

/** Shows a file of the output, with its source beside it. */
const openResult = reporting(async (place) => {
  resultPath = place.path;
  await showResult(converter, place, openResult);
  const source = entryOfResult(place.path)?.sources[0];
  if (source !== sourcePath && input.files.has(source)) await showSource(converter, (sourcePath = source));
});

/** Shows a source file, with its result beside it. */
const openSource = reporting(async (path, line) => {
  // A file in a disk image has a result, but is no file of the input.
  if (input.files.has(path)) await showSource(converter, (sourcePath = path), line);
  const output = entryOfSource(path)?.output;
  if (output && output !== resultPath) await showResult(converter, { path: (resultPath = output), anchor: "" }, openResult);
});

/** @type {(place: import("./report.js").Place) => Promise<void>} */
async function goToPlace({ file, line, column }) {
  await openSource(file, line);
  if (line && file === sourcePath) selectLine(line, column);
}

/** @type {(opened: Input) => Promise<void>} */
function open(opened) {
  input = opened;
  const isEmpty = input.files.size === 0;
  sourcePath = isEmpty ? TYPED : null;
  resultPath = null;
  byId("from").value = "";
  byId("from").options[0].text = "detect";
  showOptions(byId("read-options"), "Reading");
  listSources([], "", input.path);
  emptySource(isEmpty ? "" : " ");
  return convert();
}

function onTyping() {
  if (input.files.size === 0) input.path = TYPED;
  input.files.set(sourcePath, new Blob([byId("source").value]));
  byId("download").disabled = true;
  clearTimeout(typingTimer);
  typingTimer = setTimeout(convert, PAUSE_IN_TYPING_MS);
}

const download = reporting(async () => {
  const stem = input.path.replace(/(?<=.)\..*/, "") || "documents";
  const name = isZipped() ? `${stem}-${byId("to").value}.zip` : summary.paths[0];
  const bytes = await (isZipped() ? converter.call("zip") : converter.call("output", name));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  // The browser needs the address until it has begun to save.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});

function listenForInput() {
  for (const [button, picker] of [["open-files", "files"], ["open-folder", "folder"]]) {
    byId(button).onclick = () => byId(picker).click();
    byId(picker).onchange = ({ target }) => {
      if (target.files.length > 0) open(picked(target.files));
      // So that the same file can be picked again after it has changed.
      target.value = "";
    };
    byId(picker).addEventListener("change", () => (byId("sample").value = ""));
  }
  byId("sample").onchange = reporting(async ({ target: { value } }) => {
    const opened = value ? await sample(value) : inputOf([]);
    if (value === byId("sample").value) await open(opened);
  });
  byId("clear").onclick = () => {
    byId("sample").value = "";
    open(inputOf([]));
    byId("source").focus();
  };
  byId("source").oninput = onTyping;
}

function listenForDrops() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  const mark = (isOver) => document.body.classList.toggle("dropping", isOver);
  document.ondragover = (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(true);
  };
  document.ondragleave = (event) => event.relatedTarget || mark(false);
  document.ondrop = reporting(async (event) => {
    mark(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("sample").value = "";
    await open(await dropped(event.dataTransfer));
  });
}

function listenForSettings() {
  for (const id of ["from", "to", "options"]) byId(id).onchange = convert;
  byId("options").onsubmit = (event) => event.preventDefault();
  byId("show-options").onclick = ({ target }) => {
    byId("options").hidden = !byId("options").hidden;
    target.ariaExpanded = String(!byId("options").hidden);
  };
  byId("source-file").onchange = ({ target }) => openSource(target.value);
  byId("result-file").onchange = ({ target }) => openResult({ path: target.value, anchor: "" });
  document.querySelector(".views").onchange = () => summary && resultPath && openResult({ path: resultPath, anchor: "" });
  byId("download").onclick = download;
}

reporting(async () => {
  showStatus("Loading the converter…");
  catalogue = await converter.load();
  const optionFor = ({ name, description }) => element("option", { value: name, title: description }, name);
  byId("from").append(...catalogue.readers.map(optionFor));
  byId("to").append(...catalogue.writers.map(optionFor));
  byId("to").value = "html";
  listenForInput();
  listenForDrops();
  listenForSettings();
  // The user may have typed while the module was loading.
  if (byId("source").value) onTyping();
  else await convert();
})();
