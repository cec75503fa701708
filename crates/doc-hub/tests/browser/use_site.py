"""Uses the site of testdata/kitchen in Chromium, from file://, as a reader does: use_site.py FOLDER"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

SITE = Path(sys.argv[1]).resolve().as_uri()
POT = f"{SITE}/Tea/src.tpp/Pot_en-us.html"
BREWING = f"{SITE}/Tea/srcdoc.tpp/Brewing_en-us.html"


def search(page: Page, query: str) -> None:
    page.goto(f"{SITE}/index.html")
    page.keyboard.press("/")
    page.keyboard.type(query)


def searching(page: Page) -> None:
    results = page.get_by_role("option")
    search(page, "Pot::Pour")
    expect(results.first).to_contain_text("size_t Pour(const Cup& cup)")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{POT}#Pot::Pour.28const_Cup.26.29")
    expect(page.locator("[data-signature]:has(:target)")).to_be_in_viewport()

    # The page of that title comes before the class and the pages that mention it.
    search(page, "kettle")
    expect(results.first).to_have_attribute("href", "Tea/src.tpp/Kettle_en-us.html")
    page.keyboard.press("ArrowDown")
    expect(results.nth(1)).to_have_attribute("aria-selected", "true")
    page.keyboard.press("Escape")
    expect(results.first).to_be_hidden()

    for query, marked in [("still boiling", "still"), ("cerstvou", "čerstvou"), ("茶壶", "茶壶")]:
        search(page, query)
        expect(results.first.locator("span mark").first).to_have_text(marked)
    search(page, "<img src=x> (")
    expect(page.get_by_role("status")).to_have_text("No results")


def using_a_phone(page: Page) -> None:
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(POT)
    tree = page.get_by_role("navigation", name="Site")
    expect(tree).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.get_by_role("button", name="Navigation").click()
    expect(tree.locator("[aria-current]")).to_have_text("Pot")
    page.keyboard.press("Escape")
    expect(tree).to_be_hidden()
    page.get_by_role("button", name="Navigation").click()
    tree.get_by_role("link", name="Brewing tea").click()
    expect(page).to_have_url(BREWING)


def changing_the_scheme_and_copying(page: Page) -> None:
    page.goto(BREWING)
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    page.get_by_role("button", name="Light or dark").click()
    page.reload()
    expect(page.locator("body")).to_have_css("background-color", "rgb(22, 25, 29)")
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_attached()
    assert page.evaluate("navigator.clipboard.readText()").startswith("Kettle kettle;\nkettle.Boil(80);")


def main() -> None:
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        for use in [searching, using_a_phone, changing_the_scheme_and_copying]:
            page = browser.new_page(permissions=["clipboard-read", "clipboard-write"])
            faults: list[str] = []
            page.on("pageerror", lambda error: faults.append(error.message))
            page.on("request", lambda request: request.url.startswith("file:") or faults.append(request.url))
            use(page)
            assert not faults, faults


main()
