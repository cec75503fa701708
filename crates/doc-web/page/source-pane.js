// The left side: the text of a source file, which can be edited if it is small and plain.

import { byId, offerPaths } from "./dom.js";

/** @typedef {import("./converter.js").Converter} Converter */

const text = byId("source");
const list = byId("source-file");
const note = byId("source-note");

/** The number in the file of the first line that is shown. */
let firstLine = 1;

/** @type {(paths: string[], shown: string, name: string) => void} */
export function listSources(paths, shown, name) {
  offerPaths(list, paths, shown);
  byId("source-name").textContent = name;
  byId("source-name").hidden = !list.hidden;
}

/** @type {(reason?: string) => void} */
export function emptySource(reason = "") {
  text.value = "";
  text.readOnly = reason !== "";
  text.dataset.prompt ??= text.placeholder;
  text.placeholder = reason || text.dataset.prompt;
  note.textContent = "";
  firstLine = 1;
}

/** Shows a file, around `line` if it is large. @type {(converter: Converter, path: string, line?: number) => Promise<void>} */
export async function showSource(converter, path, line = 1) {
  const lines = await converter.call("sourceLines", path, line);
  list.value = path;
  if (!lines) return emptySource("This file has no text to show.");
  emptySource();
  text.value = lines.text;
  text.readOnly = !lines.isEditable;
  text.setSelectionRange(0, 0);
  text.scrollTo(0, 0);
  firstLine = lines.firstLine;
  if (!lines.isWhole) note.textContent = `The file is large, so only a part is shown, from line ${firstLine}.`;
  else if (!lines.isEditable) note.textContent = "Editing here would damage this file's encoding or control codes.";
}

/** Selects a line from `column` to its end, and scrolls to it. @type {(line: number, column: number) => void} */
export function selectLine(line, column) {
  const lines = text.value.split("\n");
  const index = Math.min(line - firstLine, lines.length - 1);
  const lineStart = lines.slice(0, index).reduce((sum, earlier) => sum + earlier.length + 1, 0);
  // Columns count characters, and a selection counts UTF-16 units.
  const before = [...lines[index]].slice(0, column - 1).join("");
  const start = before.length < lines[index].length ? before.length : 0;
  text.focus();
  text.setSelectionRange(lineStart + start, lineStart + lines[index].length);
  const { lineHeight, fontSize } = getComputedStyle(text);
  // A character of fixed pitch is about 0.6 of the type size wide.
  const left = start * 0.6 * parseFloat(fontSize) - text.clientWidth / 2;
  text.scrollTo(left, index * parseFloat(lineHeight) - text.clientHeight / 3);
}
