#!/usr/bin/env python3
"""Drives the playground in headless Chromium: browser.py WHITTLE [SCREENSHOT.png [FOLDER]]

The screenshot is the one for the docs. The folder gets one of each step, in a wide window and in a
narrow one. It needs `chromium` and `chromedriver` on the PATH, and nothing outside Python's own
library.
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
SHIFT, UP = "\ue008\ue013"
WINDOWS = {"wide": (1360, 800), "narrow": (480, 800)}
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

    def paste(self, source: str) -> None:
        """Replaces the text in one edit, with no indentation added."""
        self.write("")
        self.evaluate("document.activeElement.setRangeText(arguments[0], 0, 1e9, 'end')", source)
        self.evaluate("document.activeElement.dispatchEvent(new InputEvent('input'))")

    def source(self) -> str:
        return self.evaluate("document.getElementById('source').value")

    def click(self, xpath: str) -> None:
        [found] = self.call("/element", {"using": "xpath", "value": xpath}).values()
        self.call(f"/element/{found}/click", {})

    def choose(self, option: str) -> None:
        self.click(f"//option[.='{option}']")

    def expect_chosen(self, option: str) -> None:
        chosen = "[...document.querySelectorAll('option:checked')].some(({ text }) => text === arguments[0])"
        self.wait_for(chosen, option)

    def expect_source(self, source: str) -> None:
        """Waits until the text area and its coloured copy both hold exactly `source`."""
        self.wait_for(
            "document.getElementById('source').value === arguments[0] && "
            "[...document.querySelectorAll('.line')].map((line) => [...line.querySelectorAll('span')]"
            ".map((token) => token.textContent).join('')).join('\\n') === arguments[0]",
            source,
        )

    def expect_in_sight(self, selector: str) -> None:
        """Waits until nothing hides the start of the first thing that matches `selector`."""
        self.wait_for(
            "[document.querySelector(arguments[0])].some((one) => one && [one.getBoundingClientRect()]"
            ".some(({ x, y }) => document.elementsFromPoint(x + 2, y + 4).includes(one)))",
            selector,
        )

    def wait_for(self, condition: str, argument: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self.evaluate(condition, argument):
            assert time.monotonic() < deadline, f"no {argument!r}, with the source {self.source()!r}"
            time.sleep(0.05)

    def save_screenshot(self, path: str) -> None:
        pathlib.Path(path).write_bytes(base64.b64decode(self.call("/screenshot")))

    def point_at(self, word: str) -> None:
        """Moves the mouse to the last token in the editor that is `word`."""
        box = self.evaluate(
            "[...document.querySelectorAll('.line > span')]"
            ".filter((token) => token.textContent === arguments[0]).slice(-1)"
            ".map((token) => (token.scrollIntoView({ block: 'nearest' }), token.getBoundingClientRect()))[0]",
            word,
        )
        # Scrolling hides the tooltip, so its event must come first.
        self.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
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
    browser.expect_in_sight("#output span")
    browser.point_at("other")
    browser.expect("#tooltip del", "Busy Timeout")
    browser.expect("#tooltip p", "Timeout is gone: taken at line 16")


def step_through_the_passes(browser: Browser) -> None:
    browser.paste("double = |n| n * 2\nmain = double(21u8)")
    browser.click("//button[.='passes']")
    browser.expect("#view", "call double")
    browser.click("//button[.='Later']")
    browser.expect_chosen(browser.evaluate("document.getElementById('pass').options[1].text"))
    browser.choose("count")
    browser.expect("#view", "42")
    browser.click("//button[.='picture']")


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


def keep_what_was_typed(browser: Browser) -> None:
    mine = 'mine = "é"'
    browser.write(mine)
    browser.call("/refresh", {})
    browser.expect_source(mine)
    browser.choose("A recursive type")
    browser.expect_chosen("A recursive type")
    assert browser.source() != mine
    browser.call("/back", {})
    browser.expect_source(mine)
    browser.choose("Open rows")
    browser.choose(mine)
    browser.expect_source(mine)
    browser.call("/url", {"url": "about:blank"})
    browser.call("/back", {})
    browser.expect_source(mine)


def follow_a_link(browser: Browser) -> None:
    shared = "let shared = A in # 🐌 ???>>>\nshared"
    browser.paste(shared)
    browser.choose("let")
    browser.click("//button[.='Copy link']")
    browser.expect("#notice.good", "this program")
    link = browser.evaluate("location.href")
    browser.write("later = 1")
    browser.call("/url", {"url": link})
    browser.expect_source(shared)
    browser.expect_chosen("let")
    browser.expect("#example", "later = 1")
    browser.call("/url", {"url": link[:-4]})
    browser.expect("#notice.error", "cut short")


def switch_the_syntax_of_an_example(browser: Browser) -> None:
    browser.choose("Open rows")
    for syntax, keyword in [("let", "match"), ("Roc", "when")]:
        browser.choose(syntax)
        browser.expect("#lines .keyword", keyword)
        browser.expect(".remark.hint", " : ")
        browser.expect("#verdict", "No problems")


def indent_outdent_and_undo(browser: Browser) -> None:
    browser.paste("a\n  b\nc")
    browser.press(SHIFT + UP + RELEASE + TAB)
    browser.expect_source("a\n      b\n    c")
    browser.press(SHIFT + TAB + TAB)
    browser.expect_source("a\nb\nc")
    browser.press(CONTROL + "zz")
    browser.expect_source("a\n      b\n    c")
    browser.write("first second third")
    browser.press(CONTROL + "z")
    browser.expect_source("first second")
    browser.press(CONTROL + SHIFT + "z")
    browser.expect_source("first second third")


def redraw_only_the_line_that_changes(browser: Browser) -> None:
    long = "".join(f"value_{index} = [Ok({index}), Err(Low)]\n" for index in range(2000))
    browser.paste(long + "main = 1")
    browser.evaluate("void (window.rows = new Set(document.querySelectorAll('.line')))")
    browser.press("23")
    browser.expect_source(long + "main = 123")
    assert browser.evaluate("[...document.querySelectorAll('.line')].filter((it) => !rows.has(it)).length") == 1
    browser.expect_in_sight(".line:last-child span")
    browser.paste("x = 1\ny = 2")
    browser.press(UP + '"""')
    browser.expect(".line:last-child .string", "y = 2")


def hover_inside_a_string(browser: Browser) -> None:
    browser.paste('count = 3u8\nmain = "got ${Num.to_str(count)}!"')
    browser.point_at("count")
    browser.expect("#tooltip", "count : U8")


def find_a_problem_far_to_the_right(browser: Browser) -> None:
    browser.paste(f"f = |spare| [{'1, ' * 80}absent]\n")
    browser.expect(".line:first-child .remark.warning", "`spare`")
    browser.expect(".line:first-child .remark.error", "`absent`")
    browser.press(F8 + F8)
    browser.expect_in_sight(".under-error")


def read_a_result_in_order_and_see_it_age(browser: Browser) -> None:
    imports = "import pf.Stdout\nimport pf.Stderr\n"
    lines = '    Stdout.line!("one")?\n    Stderr.line!("two")?\n    Stdout.line!("three")\n'
    browser.paste(f"{imports}main! = |_|\n{lines}")
    browser.press(CONTROL + ENTER)
    browser.expect("#output", "one\ntwo\nthree\n")
    browser.expect("#status.good", "finished")
    browser.press("#")
    browser.expect(".stale #status:not(.good)", "out of date")


def see_why_a_chatty_run_stopped(browser: Browser) -> None:
    line = 'Stdout.line!(Str.repeat("many words ", 999))?'
    browser.paste(f"import pf.Stdout\nmain! = |arguments|\n    {line}\n    main!(arguments)\n")
    browser.press(CONTROL + ENTER)
    browser.expect("#output .reason", "output")
    browser.expect_in_sight("#output .reason")


def stay_on_the_server_without_errors(browser: Browser) -> None:
    fetched = "performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin)"
    assert set(browser.evaluate(fetched)) == {browser.evaluate("location.origin")}
    assert (errors := browser.call("/se/log", {"type": "browser"})) == [], errors


STEPS: list[Callable[[Browser], None]] = [
    hover_and_run_the_example,
    step_through_the_passes,
    type_a_mistake_and_mend_it,
    reach_the_tabs_by_keyboard,
    keep_markup_as_text,
    stop_an_endless_loop,
    keep_what_was_typed,
    follow_a_link,
    switch_the_syntax_of_an_example,
    indent_outdent_and_undo,
    redraw_only_the_line_that_changes,
    hover_inside_a_string,
    find_a_problem_far_to_the_right,
    read_a_result_in_order_and_see_it_age,
    see_why_a_chatty_run_stopped,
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


def main(whittle: str, screenshot: str | None = None, folder: str | None = None) -> None:
    with (
        started([whittle, "playground", "--port", "0"], r"(http://\S+)") as page,
        started(["chromedriver", "--port=0"], r"successfully on port (\d+)") as port,
        contextlib.closing(Browser(port)) as browser,
    ):
        for window, (width, height) in WINDOWS.items():
            screen = {"width": width, "height": height, "deviceScaleFactor": 1.5, "mobile": False}
            browser.call("/goog/cdp/execute", {"cmd": "Emulation.setDeviceMetricsOverride", "params": screen})
            browser.call("/url", {"url": page})
            for step in STEPS:
                # The loop is slow to reach its limit, and has nothing to do with the window.
                if step is stop_an_endless_loop and window == "narrow":
                    continue
                step(browser)
                print("ok", window, step.__name__.replace("_", " "))
                if screenshot and step is hover_and_run_the_example and window == "wide":
                    browser.save_screenshot(screenshot)
                if folder:
                    browser.save_screenshot(f"{folder}/{window}_{step.__name__}.png")
            browser.evaluate("localStorage.clear()")
            browser.call("/url", {"url": "about:blank"})


if __name__ == "__main__":
    main(*sys.argv[1:])
