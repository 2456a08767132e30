"""Drives headless Chromium through ChromeDriver's WebDriver protocol."""
import contextlib
import http.client
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import PATIENCE, until

CHROMIUM, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
TAB, ENTER, RIGHT = "\ue004", "\ue007", "\ue014"
FLAGS = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
    "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--window-size=1280,1000",
    *(["--no-sandbox"] if os.geteuid() == 0 else []),
]


class Browser:
    def __init__(self):
        with contextlib.ExitStack() as stack:
            self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            log = self.folder / "driver.log"
            with log.open("w") as output:
                driver = stack.enter_context(subprocess.Popen(
                    [DRIVER, "--port=0"], stdout=output, stderr=output))
            stack.callback(driver.terminate)
            self.port = int(until(
                lambda: re.search(r"successfully on port (\d+)\.", log.read_text()))[1])
            self.session = "/session"
            self.session += "/" + self.call("", capabilities={"alwaysMatch": {
                "goog:loggingPrefs": {"browser": "ALL"},
                "goog:chromeOptions": {
                    "binary": CHROMIUM,
                    "args": [*FLAGS, f"--user-data-dir={self.folder / 'profile'}"],
                    "prefs": {"download.default_directory": str(self.folder)},
                },
            }})["sessionId"]
            stack.callback(self.call, "", "DELETE")
            self.close = stack.pop_all().close

    def call(self, path, method="POST", **body):
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        with contextlib.closing(link):
            link.request(method, self.session + path, json.dumps(body))
            response = link.getresponse()
            value = json.load(response)["value"]
        assert response.status == 200, value["message"]
        return value

    def open(self, url):
        self.call("/url", url=url)

    def run(self, script, *arguments):
        return self.call("/execute/sync", script=script, args=arguments)

    def texts(self, selector):
        """Of the elements that are on display."""
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".filter(e => e.checkVisibility()).map(e => e.textContent)", selector)

    def expect(self, selector, text=""):
        """Waits for an element on display that holds the text."""
        try:
            until(lambda: any(text in shown for shown in self.texts(selector)))
        except AssertionError as error:
            raise AssertionError((selector, text, self.texts(selector), self.log())) from error

    def element(self, selector):
        self.expect(selector)
        return self.find(selector)

    def find(self, selector):
        [key] = self.call("/element", using="css selector", value=selector).values()
        return f"/element/{key}"

    def click(self, selector):
        self.call(f"{self.element(selector)}/click")

    def choose(self, selector, value):
        self.expect(selector)
        self.call(self.find(f"{selector} [value={value}]") + "/click")

    def fill(self, selector, text):
        element = self.element(selector)
        self.call(f"{element}/clear")
        self.call(f"{element}/value", text=str(text))

    def press(self, *keys):
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.call("/actions", actions=[{"type": "key", "id": "keys", "actions": strokes}])

    def resize(self, width, height):
        self.call("/goog/cdp/execute", cmd="Emulation.setDeviceMetricsOverride",
                  params={"width": width, "height": height, "deviceScaleFactor": 1,
                          "mobile": False})

    def log(self):
        """The console's entries since the last call."""
        return self.call("/se/log", type="browser")
