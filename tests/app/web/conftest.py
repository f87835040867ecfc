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
    """One window for all tests, since each new one costs a second. It has a phone's size."""
    if not (chromium := os.environ.get("CHROMIUM") or shutil.which("chromium")):
        pytest.skip("put chromium on the PATH, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-quic"]
        launched = playwright.chromium.launch(
            executable_path=chromium, args=[*offline, "--disable-gpu"]
        )
        phone = {"viewport": {"width": 390, "height": 800}, "has_touch": True}
        context = launched.new_context(**phone, timezone_id="Asia/Tokyo")
        context.new_page()  # The window would close with its last tab.
        yield context


@pytest.fixture
def page(browser):
    """Any script error, blocked resource or request to another host fails the test.

    So does a last page that needs sideways scrolling.
    """
    page, complaints = browser.new_page(), []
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
