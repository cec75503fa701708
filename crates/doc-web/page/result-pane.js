// The right side: a file of the output, as a page or as text.

import { byId, element, offerPaths } from "./dom.js";
import { pictureAddress, selfContained, showPage } from "./preview.js";

/** @typedef {import("./converter.js").Converter} Converter */
/** @typedef {import("./preview.js").Place} Place */

const frame = byId("preview");
const text = byId("result");
const list = byId("result-file");
const note = byId("result-note");

const BASES = {
  "output": "",
  "read-back": "This is the result as doc-hub reads it back.",
  "source": "A browser cannot show this format, so this is the source as HTML.",
};

/** Counts the requests to show something, so that a slow one does not replace a later one. */
let turn = 0;

/** @type {(paths: string[], shown?: string) => void} */
export const listResults = (paths, shown) => offerPaths(list, paths, shown);

/** @type {(content: string, remark: string) => void} */
function showText(content, remark) {
  text.value = content;
  text.hidden = false;
  frame.hidden = true;
  note.textContent = remark;
}

export function emptyResult() {
  turn += 1;
  listResults([]);
  showText("", "");
}

/** @type {(converter: Converter, path: string) => Promise<{html: string, isWhole: boolean, basis: string} | null>} */
async function pageOf(converter, path) {
  const page = await converter.call("outputPage", path);
  if (page) return { ...page, html: await selfContained(page.html, path, (file) => converter.call("output", file)) };
  const src = await pictureAddress(path, await converter.call("output", path));
  return src && { html: element("img", { src, alt: path }).outerHTML, isWhole: true, basis: "output" };
}

/** `open` is called for a link to another file of the output.
 * @type {(converter: Converter, place: Place, open: (place: Place) => void) => Promise<void>} */
export async function showResult(converter, place, open) {
  const ownTurn = ++turn;
  list.value = place.path;
  const wantsPage = document.querySelector("[name=view]:checked").value === "page";
  const page = wantsPage ? await pageOf(converter, place.path) : null;
  const lines = page ? null : await converter.call("outputLines", place.path);
  if (ownTurn !== turn) return;

  const part = (page ?? lines)?.isWhole === false ? "Only the start is shown; the download is whole." : "";
  if (!page) return showText(lines?.text ?? "", lines ? part : "This file is not text. Download it to open it.");
  text.hidden = true;
  frame.hidden = false;
  note.textContent = `${BASES[page.basis]} ${part}`.trim();
  showPage(frame, page.html, place, (to, href) => {
    if ([...list.options].some((option) => option.value === to?.path)) open(to);
    else note.textContent = `The preview does not follow this link: ${href}`;
  });
}
