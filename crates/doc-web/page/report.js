// Shows the diagnostics and losses of a conversion. docs/reports.md describes their JSON.

import { byId, element } from "./dom.js";

/** @typedef {{file: string, line?: number, column?: number}} Place */
/** @typedef {{kind: string, label: string, code: string, message: string, hint?: string, count?: number, place?: Place}} Message */

const MOST_SHOWN = 300;
const GRAVEST_FIRST = ["error", "warning", "content", "structure", "look", "note"];

/** @type {(count: number, one: string, many?: string) => string} */
const counted = (count, one, many = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

/** @type {(text: string, hasFailed?: boolean) => void} */
export function showStatus(text, hasFailed = false) {
  byId("status").textContent = text;
  byId("status").classList.toggle("failed", hasFailed);
}

export function clearMessages() {
  byId("messages").replaceChildren();
}

/** @type {(summary: object, to: string, goTo: (place: Place) => void) => void} */
export function showReport({ files, isTree }, to, goTo) {
  const messages = files.flatMap(messagesOf);
  messages.sort((a, b) => GRAVEST_FIRST.indexOf(a.kind) - GRAVEST_FIRST.indexOf(b.kind));
  const items = messages.slice(0, MOST_SHOWN).map((message) => itemOf(message, isTree, goTo));
  if (messages.length > MOST_SHOWN) items.push(element("li", {}, `And ${messages.length - MOST_SHOWN} more.`));
  byId("messages").replaceChildren(...items);

  const count = (status) => files.filter((file) => file.status === status).length;
  const losses = files.flatMap((file) => file.losses).length;
  const shownWarnings = messages.filter((message) => message.kind === "warning");
  const codes = new Set(shownWarnings.map((warning) => warning.code));
  const omitted = files.flatMap((file) => file.omitted).filter(({ code }) => codes.has(code));
  const warnings = omitted.reduce((sum, { count }) => sum + count, shownWarnings.length);
  const cost = [warnings && counted(warnings, "warning"), losses && counted(losses, "loss", "losses")];
  const ending = cost.some(Boolean) ? `, with ${cost.filter(Boolean).join(" and ")}.` : ".";
  if (isTree) {
    const others = ["copied", "skipped", "failed"].filter(count).map((status) => ` ${count(status)} ${status}.`);
    const converted = counted(count("converted"), "document");
    showStatus(`Converted ${converted} to ${to}${ending}${others.join("")}`, count("failed") > 0);
  } else if (count("failed") > 0) {
    showStatus(`Not converted: ${messages[0].message}`, true);
  } else {
    showStatus(`Converted from ${files[0].from} to ${to}${ending}`);
  }
}

/** @type {(file: object) => Message[]} */
function messagesOf({ sources, diagnostics, losses, omitted }) {
  const whole = sources.length > 0 ? { file: sources[0] } : undefined;
  const more = ({ code, count }) => ({ kind: "note", label: "note", code, message: `and ${count} more like it` });
  const messages = [
    ...diagnostics.map((one) => ({ ...one, kind: one.severity, label: one.severity })),
    ...losses.map((loss) => ({ ...loss, kind: loss.grade, label: `lost ${loss.grade}` })),
    ...omitted.map(more),
  ];
  return messages.map((message) => ({ ...message, place: message.place ?? whole }));
}

/** @type {(message: Message, isTree: boolean, goTo: (place: Place) => void) => HTMLElement} */
function itemOf({ kind, label, code, message, hint, count, place }, isTree, goTo) {
  const item = element("li", {}, element("b", { className: kind }, label), " ");
  const where = [isTree && place?.file, place?.line && `line ${place.line}`].filter(Boolean).join(", ");
  if (where) item.append(element("button", { type: "button", onclick: () => goTo(place) }, where), " ");
  const times = count > 1 ? ` (${counted(count, "time")})` : "";
  // The hint for this one names a flag of the command line.
  const advice = code.startsWith("format.") ? "choose the format under From" : hint;
  item.append(message + times, advice ? `; ${advice}` : "", " ", element("small", {}, code));
  return item;
}
