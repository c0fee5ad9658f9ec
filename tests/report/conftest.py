"""Headless Chromium with no network."""

import shutil

import pytest

import lns_yard

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("no Chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens the report of a plan. The test fails if the page logs an error or asks for anything."""
    page, noise = browser.new_page(viewport={"width": 1400, "height": 900}, offline=True), []
    path = tmp_path / "page.html"
    page.on("pageerror", lambda error: noise.append(error))
    page.on("console", lambda message: message.type == "error" and noise.append(message.text))
    page.on(
        "request", lambda request: not request.url.startswith(path.as_uri()) and noise.append(request.url)
    )

    def open_report(instance, plan, **options):
        lns_yard.write_report(instance, plan, path, **options)
        page.goto("about:blank")
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-complete]")
        return page

    yield open_report
    page.close()
    assert noise == []
