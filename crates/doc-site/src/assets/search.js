// Searches the site as the reader types. The index follows this code in the same file.
//
// The index is the pages' own text, and a search scans it. So a part of a word is found, and so is
// a word of a language that has no spaces. Case and accents are ignored.
"use strict";

(() => {
  const { box, input, results, element, fromTop } = docHub.search;
  const MOST_RESULTS = 40;
  const EXCERPT_LENGTH = 150;
  /** What is worth most: a name that is the query, then one that starts with it or holds its words. */
  const SCORES = {
    title: { equal: 1000, start: 500, words: 300 },
    symbol: { equal: 900, start: 400, words: 150 },
    heading: { equal: 700, start: 380, words: 220 },
  };

  /**
   * @typedef {object} Part A page, a section or a declaration.
   * @property {keyof SCORES} kind
   * @property {string} href
   * @property {string} page The address of its page.
   * @property {string} name
   * @property {string} trail Where in the site it is.
   * @property {string} language
   * @property {string} signature
   * @property {string} text
   * @property {{name: string, shortName: string, title: string, body: string}} folded
   */

  /** @type {Part[]} */
  const parts = [];
  let selected = 0;

  /**
   * @param {string} text
   * @returns {string} The text without case or accents, with each character at its old offset.
   */
  function fold(text) {
    const plain = (letter) => {
      const base = letter.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
      return base.length === letter.length ? base : letter.toLowerCase()[0];
    };
    return text.replace(/[\u00c0-\u052f\u1e00-\u1fff]/g, plain).toLowerCase();
  }

  /**
   * @param {Part} part
   * @param {string} query Folded.
   * @param {string[]} words Its words.
   * @returns {number} How well it matches, or 0.
   */
  function score(part, query, words) {
    const { name, shortName, title, body } = part.folded;
    const scores = SCORES[part.kind];
    const isOwn = (word) => name.includes(word) || body.includes(word);
    // The page's title may supply some of the words, as in "vector add".
    if (!words.every((word) => isOwn(word) || title.includes(word)) || !words.some(isOwn)) return 0;
    const isAsTyped = part.name === input.value.trim() ? 20 : 0;
    // Among names that match alike, the shortest is nearest to the query.
    const brevity = 40 * Math.min(1, query.length / Math.max(name.length, 1));
    if (name === query || name === words.join("::")) return scores.equal + isAsTyped;
    if (shortName === query) return scores.equal - 100 + brevity;
    if (name.startsWith(query) || shortName.startsWith(query)) return scores.start + brevity;
    if (words.every((word) => name.includes(word))) return scores.words + brevity;
    const uses = Math.min(body.split(query, 7).length - 1, 6);
    return 10 + 10 * uses + 15 * words.filter((word) => name.includes(word)).length;
  }

  /**
   * @param {string} query Folded.
   * @param {string[]} words
   * @returns {Part[]} The matches, best first. Overloads are one, unless the query has brackets.
   */
  function find(query, words) {
    const language = document.documentElement.lang.slice(0, 2);
    const found = [];
    for (const part of parts) {
      const points = score(part, query, words);
      if (points > 0) found.push({ part, points: points + (part.language.startsWith(language) ? 30 : 0) });
    }
    found.sort((a, b) => b.points - a.points);
    const seen = new Set();
    return found.map(({ part }) => part).filter((part) => {
      const key = part.kind === "symbol" && !query.includes("(") ? `${part.page} ${part.name}` : part;
      return !seen.has(key) && seen.add(key);
    });
  }

  /**
   * @param {string} text
   * @param {string[]} words
   * @returns {(Node|string)[]} The text with each of the words marked.
   */
  function marked(text, words) {
    const pattern = new RegExp(words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|"), "g");
    const pieces = [];
    let done = 0;
    for (const match of fold(text).matchAll(pattern)) {
      const end = match.index + match[0].length;
      pieces.push(text.slice(done, match.index), element("mark", {}, text.slice(match.index, end)));
      done = end;
    }
    return [...pieces, text.slice(done)];
  }

  /**
   * @param {string} text
   * @param {string[]} terms The query and its words.
   * @returns {string} The stretch around the first of them that the text has.
   */
  function excerpt(text, terms) {
    const folded = fold(text);
    const at = terms.map((term) => folded.indexOf(term)).find((offset) => offset >= 0) ?? 0;
    const earliest = Math.max(0, at - EXCERPT_LENGTH / 3);
    const space = text.indexOf(" ", earliest);
    const start = earliest > 0 && space >= 0 && space < at ? space + 1 : earliest;
    const end = start + EXCERPT_LENGTH;
    return (start > 0 ? "… " : "") + text.slice(start, end) + (end < text.length ? " …" : "");
  }

  /** @param {boolean} isOpen */
  function setOpen(isOpen) {
    results.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  }

  /** @param {number} position That of a result; it wraps around. */
  function select(position) {
    const links = results.querySelectorAll("a");
    if (links.length === 0) return input.removeAttribute("aria-activedescendant");
    selected = (position + links.length) % links.length;
    links.forEach((link, own) => (link.ariaSelected = String(own === selected)));
    input.setAttribute("aria-activedescendant", links[selected].id);
    links[selected].scrollIntoView({ block: "nearest" });
  }

  function show() {
    const query = fold(input.value.normalize()).trim().replace(/\s+/g, " ");
    setOpen(query !== "");
    if (query === "") return;
    const words = query.split(" ");
    let found = find(query, words);
    // A symbol is listed without the namespace that all share, which a reader may well type.
    const unqualified = query.replace(/^\w*::/, "");
    if (found.length === 0 && unqualified) found = find(unqualified, unqualified.split(" "));
    const links = found.slice(0, MOST_RESULTS).map((part, position) => {
      const link = element("a", { href: fromTop(part.href), id: `search-result-${position}`, role: "option" });
      link.append(element("b", {}, ...marked(part.name, words)), element("small", {}, part.trail));
      if (part.signature) link.append(element("code", {}, part.signature));
      if (part.text) link.append(element("span", {}, ...marked(excerpt(part.text, [query, ...words]), words)));
      return link;
    });
    const count = found.length === 1 ? "1 result" : `${found.length || "No"} results`;
    const shown = found.length > MOST_RESULTS ? `, of which these are the best ${MOST_RESULTS}` : "";
    results.replaceChildren(element("p", { role: "status" }, count + shown), ...links);
    select(0);
    results.scrollTop = 0;
  }

  /**
   * @param {[page: string, title: string, trail: string, language: string,
   *   sections: [id: string, name: string, signature: string, text: string][]][]} pages
   */
  docHub.setIndex = (pages) => {
    for (const [page, title, pageTrail, language, sections] of pages) {
      const foldedTitle = fold(title).replace(/\s+/g, " ");
      // A first heading that repeats the title is the page itself.
      if (sections[1]?.[1] === title && !sections[1][2]) sections[0][3] += sections.splice(1, 1)[0][3];
      sections.forEach(([id, ownName, signature, text], position) => {
        const kind = position === 0 ? "title" : signature ? "symbol" : "heading";
        const name = kind === "title" ? title : ownName;
        const trail = kind === "title" ? pageTrail : [pageTrail, title].filter(Boolean).join(" › ");
        const foldedName = kind === "title" ? foldedTitle : fold(name);
        const shortName = kind === "symbol" ? foldedName.split("::").at(-1) : foldedName;
        const folded = { name: foldedName, shortName, title: foldedTitle, body: fold(`${signature} ${text}`) };
        parts.push({ kind, href: id ? `${page}#${id}` : page, page, name, trail, language, signature, text, folded });
      });
    }
    input.addEventListener("input", show);
    input.addEventListener("focus", show);
    // The reader may have typed while this file was loading.
    if (document.activeElement === input) show();
  };

  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown") select(selected + 1);
    else if (event.key === "ArrowUp") select(selected - 1);
    else if (event.key === "Enter" && !results.hidden) results.querySelectorAll("a")[selected]?.click();
    else if (event.key === "Escape") input.blur();
    else return;
    event.preventDefault();
  });
  // A press on a result must not take the focus, or the list would close before the click.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", (event) => event.target.closest("a") && input.blur());
  box.addEventListener("focusout", (event) => box.contains(event.relatedTarget) || setOpen(false));
})();
