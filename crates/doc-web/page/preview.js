// Shows a page of the output in a frame that runs no script and loads nothing.
//
// The frame's sandbox forbids scripts, forms and redirects, and a policy forbids every request.
// The style sheets and pictures that the output itself has are put into the page.

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** Stands for the top of the output when links are resolved. It is never asked for anything. */
const TOP = "https://output.invalid/";

const PICTURE_TYPES = { svg: "svg+xml", jpg: "jpeg", jpeg: "jpeg", png: "png", gif: "gif", bmp: "bmp", webp: "webp" };

/** @typedef {{path: string, anchor: string}} Place */
/** @typedef {(path: string) => Promise<Uint8Array | undefined>} Read */

/** Where `href` leads from the page at `path`, unless that is outside the output.
 * @type {(href: string, path: string) => Place | null} */
function resolve(href, path) {
  try {
    const url = new URL(href, TOP + path.split("/").map(encodeURIComponent).join("/"));
    if (!url.href.startsWith(TOP)) return null;
    return { path: decodeURIComponent(url.pathname.slice(1)), anchor: decodeURIComponent(url.hash.slice(1)) };
  } catch {
    return null;
  }
}

/** @type {(path: string, bytes: Uint8Array) => Promise<string | null>} */
export async function pictureAddress(path, bytes) {
  const type = PICTURE_TYPES[path.split(".").pop().toLowerCase()];
  if (!type) return null;
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([bytes], { type: `image/${type}` }));
  await new Promise((done) => (reader.onloadend = done));
  return reader.result;
}

/** `html`, which lies at `path`, with all that it needs inside it.
 * @type {(html: string, path: string, read: Read) => Promise<string>} */
export async function selfContained(html, path, read) {
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const link of page.querySelectorAll("link[rel~=stylesheet][href]")) {
    const place = resolve(link.getAttribute("href"), path);
    const bytes = place && (await read(place.path));
    if (!bytes) continue;
    const style = page.createElement("style");
    style.textContent = new TextDecoder().decode(bytes);
    link.replaceWith(style);
  }
  for (const image of page.querySelectorAll("img[src]:not([src^='data:'])")) {
    const place = resolve(image.getAttribute("src"), path);
    const bytes = place && (await read(place.path));
    const address = bytes && (await pictureAddress(place.path, bytes));
    if (address) image.src = address;
    else image.removeAttribute("src");
  }
  // A policy does not stop a link element or a frame from opening a connection ahead of time.
  const unwanted = "script, link, base, meta[http-equiv], iframe, frame, object, embed, template";
  page.querySelectorAll(unwanted).forEach((node) => node.remove());
  // Nor a link that the pointer rests on, so links keep their look and lose their address.
  for (const link of page.querySelectorAll("a[href], area[href]")) {
    link.dataset.href = link.getAttribute("href");
    link.setAttribute("href", "about:blank");
  }
  const policy = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
  return `<!DOCTYPE html>${policy}${page.documentElement.outerHTML}`;
}

/** Shows a self-contained page, and tells `follow` of each link that the user takes.
 * @type {(frame: HTMLIFrameElement, html: string, place: Place, follow: (to: Place | null, href: string) => void) => void} */
export function showPage(frame, html, { path, anchor }, follow) {
  const scrolled = frame.dataset.path === path ? frame.contentWindow.scrollY : 0;
  frame.dataset.path = path;
  frame.onload = () => {
    const page = frame.contentDocument;
    const scrollTo = (id) => frame.contentWindow.scrollBy(0, page.getElementById(id)?.getBoundingClientRect().top ?? 0);
    if (anchor) scrollTo(anchor);
    else frame.contentWindow.scrollTo(0, scrolled);
    const onClick = (event) => {
      const link = event.target.closest("a, area");
      if (!link) return;
      event.preventDefault();
      const href = link.dataset.href ?? "";
      const to = resolve(href, path);
      if (to?.path === path) scrollTo(to.anchor);
      else follow(to, href);
    };
    page.addEventListener("click", onClick);
    page.addEventListener("auxclick", onClick);
  };
  frame.srcdoc = html;
}
