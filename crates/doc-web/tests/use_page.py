"""Uses the browser page in Chromium, and compares it with the command line: use_page.py FOLDER DOC_HUB"""

import functools
import gzip
import http.server
import io
import shutil
import subprocess
import sys
import tempfile
import threading
import zipfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

FOLDER, HUB = (Path(argument).resolve() for argument in sys.argv[1:])
KITCHEN = Path(__file__).resolve().parents[3] / "testdata/kitchen"
LARGEST_DOWNLOAD = 3 * 2**20

expect.set_options(timeout=30_000)


def by_command_line(source: Path, target: str, output: str, *flags: str) -> dict[str, bytes]:
    """The files that doc-hub writes, by their paths within `output` if that is a folder."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([HUB, source, "--quiet", "--to", target, "-o", output, *flags], cwd=folder, check=True)
        top = Path(folder, output) if Path(folder, output).is_dir() else Path(folder)
        return {path.relative_to(top).as_posix(): path.read_bytes() for path in top.rglob("*") if path.is_file()}


def downloaded(page: Page) -> dict[str, bytes]:
    with page.expect_download() as started:
        page.get_by_role("button", name="Download").click()
    name, content = started.value.suggested_filename, Path(started.value.path()).read_bytes()
    if not name.endswith(".zip"):
        return {name: content}
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {path: archive.read(path) for path in archive.namelist()}


def open_file(page: Page, name: str, content: bytes) -> None:
    page.locator("#files").set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def expect_status(page: Page, words: str) -> None:
    expect(page.get_by_role("status")).to_contain_text(words)


def converting_a_sample(page: Page) -> None:
    sample = FOLDER / "samples/sample.tpp"
    page.get_by_label("Open a sample").select_option("sample.tpp")
    expect_status(page, "Converted from qtf to html")
    expect(page.frame_locator("#preview").get_by_role("heading").first).to_be_visible()
    assert downloaded(page) == by_command_line(sample, "html", "sample.html")
    for target, name in [("docx", "sample.docx"), ("markdown", "sample.md")]:
        page.locator("#to").select_option(target)
        expect_status(page, f"to {target}")
        assert downloaded(page) == by_command_line(sample, target, name)

    page.get_by_role("button", name="Options").click()
    page.get_by_label("Number the headings").check()
    page.locator("#write-options").get_by_label("flavor").select_option("mkdocs")
    assert downloaded(page) == by_command_line(sample, "markdown", "sample.md", "-N", "-O", "flavor=mkdocs")


def converting_trees(page: Page) -> None:
    page.get_by_label("Open a sample").select_option("sample.dsk.gz")
    expect_status(page, "Converted")
    assert downloaded(page) == by_command_line(FOLDER / "samples/sample.dsk.gz", "html", "site")

    page.locator("#folder").set_input_files(KITCHEN)
    expect(page.get_by_label("Source file")).to_contain_text("kitchen/")
    assert downloaded(page) == by_command_line(KITCHEN, "html", "site")
    page.get_by_label("Result file").select_option("index.html")
    page.frame_locator("#preview").get_by_role("main").get_by_role("link", name="Brewing").first.click()
    expect(page.get_by_label("Result file")).to_have_value("Tea/srcdoc.tpp/Brewing_en-us.html")


def meeting_a_bad_file(page: Page) -> None:
    open_file(page, "bad.xml", b"<document>\n<body>\n<p>Tea</p>\n" + b"<div>" * 5000)
    expect_status(page, "Not converted")
    expect(page.get_by_role("button", name="Download")).to_be_disabled()
    page.get_by_role("button", name="line 4").first.click()
    expect(page.get_by_label("Source text")).to_be_focused()
    assert page.evaluate("source.value.slice(0, source.selectionStart).split('\\n').length") == 4

    page.get_by_role("button", name="Clear").press("Enter")
    page.keyboard.type("Serve it *hot*.")
    expect(page.frame_locator("#preview").locator("em")).to_have_text("hot")


def leaving_a_large_file(page: Page) -> None:
    open_file(page, "large.md", b"- Serve it *hot*, and [pour](#cup).\n" * 300_000)
    expect_status(page, "Converting")
    # The page answers meanwhile, and the new input ends the old conversion.
    page.get_by_label("Open a sample").select_option("sample.apt")
    expect_status(page, "Converted from apt")


def previewing_active_content(page: Page) -> None:
    # The page's own server, under a name that makes it another origin.
    other = page.url.replace("127.0.0.1", "localhost")
    source = f"""<script>parent.document.title = "ran"</script>
<img src="{other}a.png" onerror="parent.document.title = 'ran'">
<link rel="stylesheet" href="{other}a.css"><style>@import "{other}b.css"; p {{ background: url({other}b.png) }}</style>
<meta http-equiv="refresh" content="0; url={other}"><iframe src="{other}"></iframe>

![A pot]({other}c.png) [Away]({other})
"""
    open_file(page, "active.md", source.encode())
    page.frame_locator("#preview").get_by_role("link", name="Away").click()
    expect(page.get_by_text("The preview does not follow this link")).to_be_visible()
    expect(page).to_have_title("doc-hub")


def using_a_phone(page: Page) -> None:
    page.set_viewport_size({"width": 360, "height": 740})
    page.get_by_label("Open a sample").select_option("sample.dsk.gz")
    expect_status(page, "Converted")
    page.get_by_role("button", name="Options").click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def main() -> None:
    size = len(gzip.compress((FOLDER / "doc_web_bg.wasm").read_bytes()))
    assert size < LARGEST_DOWNLOAD, f"the module takes {size} bytes when gzipped"

    hosts: set[str] = set()

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_: object) -> None:
            hosts.add(self.headers["Host"])

    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=FOLDER))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    host = f"127.0.0.1:{server.server_port}"
    uses = [converting_a_sample, converting_trees, meeting_a_bad_file, leaving_a_large_file]
    with sync_playwright() as playwright:
        rules = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu", rules])
        for use in [*uses, previewing_active_content, using_a_phone]:
            page = browser.new_page()
            faults: list[str] = []
            page.on("pageerror", lambda error: faults.append(error.message))
            # Chromium also lists a request that a policy stopped before it was made.
            page.on("requestfailed", lambda request: request.failure == "csp" or faults.append(request.url))
            page.goto(f"http://{host}/")
            expect_status(page, "Ready")
            use(page)
            assert not faults and hosts == {host}, (use.__name__, faults, hosts)
            page.close()


main()
