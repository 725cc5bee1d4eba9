"""Drives headless Chromium through the DevTools protocol, over a pipe: no port is opened."""

import base64
import json
import os
import shutil
import subprocess
import tempfile

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --remote-debugging-pipe""".split()
SHIFT = 8


class Browser:
    def __init__(self, width=1400, height=860):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        flags = [*FLAGS, f"--user-data-dir={self.profile.name}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        # The pipe is descriptors 3 and 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "-", shutil.which("chromium") or "chromium"]
        self.process = subprocess.Popen(
            command + flags, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self.unread, self.calls, self.session, self.events = b"", 0, {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in "Page", "Runtime", "Log", "Network":
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def close(self):
        self.session = {}
        self.send("Browser.close", {})
        self.process.communicate()
        self.profile.cleanup()

    def send(self, method, parameters):
        self.calls += 1
        message = {"id": self.calls, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()

    def receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read1()
            if not more:
                raise EOFError("Chromium has ended, or is not installed")
            self.unread += more
        text, _, self.unread = self.unread.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **parameters):
        self.send(method, parameters)
        while (message := self.receive()).get("id") != self.calls:
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(f"{expression}: {answer['result']}")
        return answer["result"].get("value")

    def open_capture(self, folder):
        self.events = []
        self.call("Page.navigate", url=(folder / "index.html").as_uri())
        while not self.events_of("Page.loadEventFired"):
            self.receive()
        self.evaluate("""new Promise(function look(done) {
            document.body.classList.contains("ready") ? done() : setTimeout(look, 20, done); })""")

    def events_of(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def faults(self):
        """Exceptions, console errors and dialogs, and requests for anything but files."""
        methods = "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded", "Page.javascriptDialogOpening"
        urls = [event["request"]["url"] for event in self.events_of("Network.requestWillBeSent")]
        return [fault for method in methods for fault in self.events_of(method)] + [
            url for url in urls if not url.startswith("file:")
        ]

    def texts(self, selector):
        """With each run of white space as one space."""
        texts = self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})].map((node) => node.innerText)")
        return [" ".join(text.split()) for text in texts]

    def box_of(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")

    def press(self, key, modifiers=0):
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, modifiers=modifiers)

    def click(self, selector, across=0.5, down=0.5):
        self.evaluate(f"document.querySelector({json.dumps(selector)}).scrollIntoViewIfNeeded()")
        box = self.box_of(selector)
        place = {"x": box["x"] + across * box["width"], "y": box["y"] + down * box["height"]}
        for kind in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **place)

    def click_pixel(self, x, y):
        width, height = self.evaluate("[target.width, target.height]")
        self.click("#target", (x + 0.5) / width, (y + 0.5) / height)

    def shown_color(self, x, y, canvas="target"):
        return self.evaluate(f"""{{
            const context = new OffscreenCanvas(1, 1).getContext("2d");
            context.drawImage({canvas}, {-x}, {-y});
            [...context.getImageData(0, 0, 1, 1).data]; }}""")

    def save_screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
