#!/usr/bin/env python3
"""Drives the playground in headless Chromium: browser.py WHITTLE [SCREENSHOT.png]

It needs `chromium` and `chromedriver` on the PATH, and nothing outside Python's own library.
"""
import base64
import contextlib
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from typing import Any

CONTROL, ENTER, ESCAPE, TAB, RIGHT, F8, RELEASE = "\ue009\ue007\ue00c\ue004\ue014\ue038\ue000"
PATIENCE_SECONDS = 120
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-sync
    --disable-background-networking --disable-component-update""".split()
LOOPBACK = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Browser:
    """One WebDriver session."""

    def __init__(self, port: str) -> None:
        self.url = f"http://127.0.0.1:{port}/session"
        flags = FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else [])
        options = {
            "goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags},
            "goog:loggingPrefs": {"browser": "SEVERE"},
        }
        self.url += "/" + self.call("", {"capabilities": {"alwaysMatch": options}})["sessionId"]

    def call(self, path: str, body: object = None, method: str | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.url + path, data, method=method)
        with LOOPBACK.open(request, timeout=PATIENCE_SECONDS) as reply:
            return json.load(reply)["value"]

    def close(self) -> None:
        self.call("", method="DELETE")

    def evaluate(self, expression: str, *arguments: object) -> Any:
        return self.call("/execute/sync", {"script": f"return {expression}", "args": arguments})

    def press(self, keys: str) -> None:
        """Sends keys to whatever has the focus."""
        [focused] = self.call("/element/active").values()
        self.call(f"/element/{focused}/value", {"text": keys})

    def write(self, source: str) -> None:
        self.evaluate("document.getElementById('source').focus()")
        self.press(f"{CONTROL}a{RELEASE}{source}")

    def point_at(self, word: str) -> None:
        """Moves the mouse to the last token in the editor that is `word`."""
        box = self.evaluate(
            "[...document.querySelectorAll('.line > span')]"
            ".findLast((token) => token.textContent === arguments[0]).getBoundingClientRect()",
            word,
        )
        move = {"type": "pointerMove", "x": int(box["x"]) + 4, "y": int(box["y"]) + 8}
        self.call("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": [move]}]})

    def expect(self, selector: str, text: str) -> None:
        """Waits until something visible that matches `selector` holds `text`."""
        shown = (
            "[...document.querySelectorAll(arguments[0])]"
            ".filter((one) => one.checkVisibility()).map((one) => one.textContent).join(' ')"
        )
        deadline = time.monotonic() + PATIENCE_SECONDS
        while text not in (found := self.evaluate(shown, selector)):
            assert time.monotonic() < deadline, f"{selector} shows {found!r}, and not {text!r}"
            time.sleep(0.05)


def hover_and_run_the_example(browser: Browser) -> None:
    browser.expect(".remark.hint", "other : [Denied U8, Missing]")
    browser.expect(".card .discriminant", "1")
    browser.press(CONTROL + ENTER)
    browser.expect("#output", '["not found", "503", "denied", "503", "200"]')
    browser.point_at("other")
    browser.expect("#tooltip del", "Busy Timeout")


def type_a_mistake_and_mend_it(browser: Browser) -> None:
    browser.write("total = 40\nmain = totl + 2")
    browser.expect(".under-error", "totl")
    browser.expect("#problems", "Did you mean `total`?")
    browser.press(F8 + RIGHT * 3 + "a")
    browser.expect("#verdict", "No problems")
    browser.expect("#cursor-type", "total : Num *")
    browser.press(CONTROL + ENTER)
    browser.expect("#output", "42")


def reach_the_tabs_by_keyboard(browser: Browser) -> None:
    browser.press(ESCAPE + TAB)
    browser.press(RIGHT)
    browser.expect("[aria-selected=true]:focus", "types")
    browser.expect("#view", "main : ")


def keep_markup_as_text(browser: Browser) -> None:
    browser.write('main = "<b id=made>bold</b>"')
    browser.press(CONTROL + ENTER)
    browser.expect("#output", "<b id=made>bold</b>")
    assert browser.evaluate("document.getElementById('made')") is None


def stop_an_endless_loop(browser: Browser) -> None:
    browser.write("spin : U64 -> U64\nspin = |n| spin(n)\nmain = spin(0)")
    browser.press(CONTROL + ENTER + ENTER)
    browser.expect("#status.warning", "stopped")
    browser.press(CONTROL + ENTER)
    browser.expect("#output", "steps")
    browser.expect("#run", "Run")


def stay_on_the_server_without_errors(browser: Browser) -> None:
    fetched = "performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin)"
    assert set(browser.evaluate(fetched)) == {browser.evaluate("location.origin")}
    assert (errors := browser.call("/se/log", {"type": "browser"})) == [], errors


STEPS: list[Callable[[Browser], None]] = [
    hover_and_run_the_example,
    type_a_mistake_and_mend_it,
    reach_the_tabs_by_keyboard,
    keep_markup_as_text,
    stop_an_endless_loop,
    stay_on_the_server_without_errors,
]


@contextlib.contextmanager
def started(command: list[str], announcement: str) -> Iterator[str]:
    """Runs a server, and gives what the pattern `announcement` captures from its output."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            matches = (re.search(announcement, line) for line in server.stdout or [])
            yield next(match for match in matches if match)[1]
        finally:
            server.terminate()


def main(whittle: str, screenshot: str | None = None) -> None:
    with (
        started([whittle, "playground", "--port", "0"], r"(http://\S+)") as page,
        started(["chromedriver", "--port=0"], r"successfully on port (\d+)") as port,
        contextlib.closing(Browser(port)) as browser,
    ):
        screen = {"width": 1360, "height": 800, "deviceScaleFactor": 1.5, "mobile": False}
        browser.call("/goog/cdp/execute", {"cmd": "Emulation.setDeviceMetricsOverride", "params": screen})
        browser.call("/url", {"url": page})
        for step in STEPS:
            step(browser)
            print("ok", step.__name__.replace("_", " "))
            if screenshot and step is hover_and_run_the_example:
                pathlib.Path(screenshot).write_bytes(base64.b64decode(browser.call("/screenshot")))


if __name__ == "__main__":
    main(*sys.argv[1:])
