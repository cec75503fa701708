// What a page does with scripts: the navigation tree and its drawer, the colour scheme, the search
// box and the buttons that copy code. Text from documents is only ever set as text.
"use strict";

/** What the site's other scripts call. */
const docHub = {};

(() => {
  const root = document.documentElement;
  const assets = new URL(".", document.currentScript.src);
  const SCHEME_KEY = "doc-hub-scheme";
  const ICONS = {
    drawer: '<path d="M3 6h18M3 12h18M3 18h18"/>',
    scheme: '<circle cx="12" cy="12" r="9"/><path d="M12 3a9 9 0 0 1 0 18z" fill="currentcolor"/>',
  };

  /**
   * @param {string} tag
   * @param {Record<string, string>} attributes
   * @param {...(Node|string)} children
   * @returns {HTMLElement}
   */
  function element(tag, attributes, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  /**
   * @param {keyof ICONS} name
   * @param {string} label
   * @returns {HTMLElement}
   */
  function iconButton(name, label) {
    const button = element("button", { type: "button", class: `${name}-button`, "aria-label": label, title: label });
    button.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true">${ICONS[name]}</svg>`;
    return button;
  }

  /**
   * @param {string} href A reference from the top of the site, or a full address.
   * @returns {string} The same as this page must write it.
   */
  function fromTop(href) {
    return /^([a-z][a-z0-9+.-]*:|\/)/i.test(href) ? href : document.body.dataset.top + href;
  }

  /**
   * Scrolls `pane`, and not the page, so that `line` is in its middle unless it shows already.
   * @param {HTMLElement} pane
   * @param {HTMLElement} line
   */
  function reveal(pane, line) {
    const top = line.getBoundingClientRect().top - pane.getBoundingClientRect().top;
    if (top < 0 || top + line.offsetHeight > pane.clientHeight) pane.scrollTop += top - pane.clientHeight / 2;
  }

  /** @typedef {{label: string, href: string, children: Branch[], isOpen: boolean}} Branch */

  /**
   * @param {Branch[]} branches
   * @returns {HTMLElement} Their list. A closed branch is filled only when it is first opened.
   */
  function branchList(branches) {
    const list = element("ul", {});
    for (const { label, href, children, isOpen } of branches) {
      const link = href ? element("a", { href: fromTop(href) }, label) : label;
      if (href === document.body.dataset.page) link.setAttribute("aria-current", "page");
      if (children.length === 0) {
        list.append(element("li", {}, link));
        continue;
      }
      const details = element("details", {}, element("summary", {}, link));
      const fill = () => details.append(branchList(children));
      details.open = isOpen;
      if (isOpen) fill();
      else details.addEventListener("toggle", fill, { once: true });
      list.append(element("li", {}, details));
    }
    return list;
  }

  /** @param {[depth: number, label: string, href: string][]} lines */
  docHub.showNavigation = (lines) => {
    // A short navigation is shown whole, and a long one only where it leads to this page.
    const isShort = lines.length <= 30;
    /** @type {Branch[]} The branches above the line that is being read. */
    const path = [{ label: "", href: "", children: [], isOpen: true }];
    for (const [depth, label, href] of lines) {
      const branch = { label, href, children: [], isOpen: isShort };
      path.length = depth + 1;
      path[depth].children.push(branch);
      path.push(branch);
      if (href === document.body.dataset.page) for (const above of path) above.isOpen = true;
    }
    const tree = document.getElementById("site-tree");
    tree.replaceChildren(branchList(path[0].children));
    const current = tree.querySelector("[aria-current]");
    if (current) reveal(tree, current);
  };

  /** @param {HTMLElement} bar */
  function addDrawer(bar) {
    const button = iconButton("drawer", "Navigation");
    button.setAttribute("aria-controls", "site-tree");
    /** @param {boolean} isOpen */
    const setOpen = (isOpen) => {
      document.body.classList.toggle("drawer-is-open", isOpen);
      button.setAttribute("aria-expanded", String(isOpen));
    };
    setOpen(false);
    document.addEventListener("click", (event) => {
      if (button.contains(event.target)) setOpen(button.getAttribute("aria-expanded") === "false");
      else if (event.target.closest("a") || !event.target.closest(".site-tree")) setOpen(false);
    });
    document.addEventListener("keydown", (event) => event.key === "Escape" && setOpen(false));
    bar.prepend(button);
  }

  /** @param {HTMLElement} bar */
  function addSchemeButton(bar) {
    const button = iconButton("scheme", "Light or dark");
    button.addEventListener("click", () => {
      const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
      const chosen = (root.dataset.scheme ?? usual) === "dark" ? "light" : "dark";
      root.dataset.scheme = chosen;
      try {
        // To choose the system's scheme is to follow the system again.
        if (chosen === usual) localStorage.removeItem(SCHEME_KEY);
        else localStorage.setItem(SCHEME_KEY, chosen);
      } catch {
        // Without storage the choice holds for this page.
      }
    });
    bar.append(button);
  }

  /** @param {HTMLElement} bar */
  function addSearch(bar) {
    const input = element("input", {
      type: "search", placeholder: "Search", "aria-label": "Search", autocomplete: "off", spellcheck: "false",
      role: "combobox", "aria-controls": "search-results", "aria-expanded": "false",
    });
    const results = element("div", { class: "search-results", id: "search-results", role: "listbox", hidden: "" });
    const box = element("div", { class: "search", role: "search" }, input, element("kbd", {}, "/"), results);
    // The index is large, so it is loaded on first use. Its script takes the box over.
    docHub.search = { box, input, results, element, fromTop };
    const load = () => document.head.append(element("script", { src: new URL("search.js", assets).href }));
    input.addEventListener("focus", load, { once: true });
    document.addEventListener("keydown", (event) => {
      const isTyping = event.target.closest("input, textarea, select, [contenteditable]");
      if (event.key !== "/" || event.ctrlKey || event.metaKey || isTyping) return;
      event.preventDefault();
      input.focus();
      input.select();
    });
    bar.append(box);
  }

  function addCopyButtons() {
    for (const code of document.querySelectorAll("main pre:not([data-signature])")) {
      const button = element("button", { type: "button", "aria-label": "Copy" });
      button.addEventListener("click", async () => {
        try {
          await navigator.clipboard.writeText(code.innerText.replaceAll("\u00a0", " ").replace(/\n$/, ""));
          button.ariaLabel = "Copied";
        } catch {
          // A page served without HTTPS has no clipboard, so the reader does the last step.
          getSelection().selectAllChildren(code);
          button.ariaLabel = "Selected";
        }
        setTimeout(() => (button.ariaLabel = "Copy"), 1500);
      });
      const frame = element("div", { class: "copyable" });
      code.replaceWith(frame);
      frame.append(code, button);
    }
  }

  /** Opens the page's own contents where they have a column, and marks the part that is being read. */
  function followReading() {
    const pane = document.querySelector(".on-this-page");
    if (!pane) return;
    const hasColumn = matchMedia("(min-width: 75.001rem)");
    const fit = () => (pane.firstElementChild.open = hasColumn.matches);
    hasColumn.addEventListener("change", fit);
    fit();
    const stops = [...pane.querySelectorAll("a")]
      .map((link) => ({ link, place: document.getElementById(link.getAttribute("href").slice(1)) }))
      .filter((stop) => stop.place)
      .sort((a, b) => (a.place.compareDocumentPosition(b.place) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
    const mark = () => {
      const passed = stops.findLast((stop) => stop.place.getBoundingClientRect().top < innerHeight / 6);
      pane.querySelector("[aria-current]")?.removeAttribute("aria-current");
      passed?.link.setAttribute("aria-current", "location");
      if (passed && !pane.matches(":hover")) reveal(pane, passed.link);
    };
    addEventListener("scroll", () => hasColumn.matches && mark(), { passive: true });
  }

  root.classList.add("has-scripts");
  try {
    const scheme = localStorage.getItem(SCHEME_KEY);
    if (scheme) root.dataset.scheme = scheme;
  } catch {
    // Without storage the page follows the system.
  }
  document.addEventListener("DOMContentLoaded", () => {
    const bar = document.querySelector(".site-bar");
    addDrawer(bar);
    addSearch(bar);
    addSchemeButton(bar);
    addCopyButtons();
    followReading();
  });
})();
