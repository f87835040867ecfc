"""The pages are tested in a real Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)

TOO_WIDE = """[...document.querySelectorAll("html:has(header), .scroll, .viewport:not(.zoomed)")]
  .filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.className || box.tagName)"""


@pytest.fixture(scope="module")
def browser():
    if not (chromium := os.environ.get("CHROMIUM") or shutil.which("chromium")):
        pytest.skip("put chromium on the PATH, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=chromium, args=offline)


@pytest.fixture
def page(browser):
    """Any script error, blocked resource or request to another host fails the test.

    The page has a phone's width, and whatever it shows last must fit that.
    """
    phone = {"viewport": {"width": 390, "height": 800}, "has_touch": True}
    page, complaints = browser.new_page(**phone, timezone_id="Asia/Tokyo"), []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on(
        "console",
        lambda message: "Content Security" in message.text and complaints.append(message.text),
    )
    page.on(
        "request",
        lambda r: (
            r.url.startswith(("http://127.0.0.1:", "data:", "blob:")) or complaints.append(r.url)
        ),
    )
    yield page
    too_wide = page.evaluate(TOO_WIDE)
    page.close()
    assert not complaints and not too_wide
