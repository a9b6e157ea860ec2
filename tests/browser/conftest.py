import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import driver

expect.set_options(timeout=driver.PATIENCE * 1000)


@pytest.fixture(scope="module")
def browser():
    if not driver.find_chromium():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(
            "no Chromium or Chrome was found. Install one (on Debian: apt-get install chromium), "
            "or set PBNB_BROWSER to its path."
        )
    with sync_playwright() as playwright:
        yield driver.launch(playwright)


@pytest.fixture(scope="module")
def server(browser):
    with driver.serving(*driver.PBNB) as server:
        yield server
        assert "Traceback" not in server.output


@pytest.fixture
def new_tab(browser):
    """Opens tabs. Each must end with no page error and no outside request."""
    tabs = []

    def new_tab(**size):
        tabs.append(driver.Tab(browser, **size))
        return tabs[-1]

    yield new_tab
    problems = [problem for tab in tabs for problem in tab.problems]
    for tab in tabs:
        tab.close()
    assert problems == []


@pytest.fixture
def tab(new_tab, server):
    """The workbench under `pbnb`."""
    return new_tab().visit(server.url)
