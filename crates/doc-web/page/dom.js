// Small helpers for the page's elements.

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);

/** Strings among `children` stay text. @type {(tag: string, properties: object, ...children: (Node | string)[]) => any} */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Offers `paths` in a list, which is hidden unless there is a choice. @type {(select: HTMLSelectElement, paths: string[], chosen?: string) => void} */
export function offerPaths(select, paths, chosen) {
  select.replaceChildren();
  for (const path of paths) select.add(new Option(path, path, false, path === chosen));
  select.hidden = paths.length < 2;
}
