// The form of a format's options, made from the catalogue.

import { element } from "./dom.js";

/** @typedef {{key: string, help: string, choices: string[], isFile: boolean}} OptionSpec */
/** @typedef {{name: string, description: string, options: OptionSpec[]}} Format */

/** Shows the options of `format`. What was entered stays while the format does.
 * @type {(fieldset: HTMLFieldSetElement, verb: string, format?: Format) => void} */
export function showOptions(fieldset, verb, format) {
  if (fieldset.name === (format?.name ?? "")) return;
  fieldset.name = format?.name ?? "";
  fieldset.replaceChildren();
  if (!format?.options.length) return;
  fieldset.append(element("legend", {}, `${verb} ${format.name}`));
  for (const option of format.options) {
    const help = element("small", { id: `${fieldset.id}-${option.key}` }, option.help);
    const field = fieldFor(option);
    field.setAttribute("aria-describedby", help.id);
    fieldset.append(element("label", { className: "option" }, option.key, field), help);
  }
}

/** @type {(option: OptionSpec) => HTMLElement} */
function fieldFor({ key, choices, isFile }) {
  if (choices.length === 0) return element("input", { name: key, type: isFile ? "file" : "text" });
  const offered = choices.map((choice) => new Option(choice));
  return element("select", { name: key }, new Option("default", ""), ...offered);
}

/** The options that are set. A file is named by its name.
 * @type {(fieldset: HTMLFieldSetElement) => Record<string, string>} */
export function valuesOf(fieldset) {
  const set = [...fieldset.elements].filter((field) => field.value !== "");
  return Object.fromEntries(set.map((field) => [field.name, field.files?.[0].name ?? field.value]));
}

/** @type {(form: HTMLFormElement) => File[]} */
export const filesOf = (form) => [...form.elements].flatMap((field) => [...(field.files ?? [])]);
