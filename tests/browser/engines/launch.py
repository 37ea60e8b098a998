"""Debian's WebKit and Firefox under Selenium. Playwright drives only builds that it downloads."""

import json
import os
import shutil
import signal
import socket
import subprocess
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import pytest
from selenium.webdriver import FirefoxOptions, Remote, WebKitGTKOptions
from selenium.webdriver.common.proxy import Proxy, ProxyType
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.command import Command
from selenium.webdriver.remote.file_detector import UselessFileDetector
from selenium.webdriver.remote.remote_connection import RemoteConnection

from tests.support.browser import TABLET
from tests.support.services import free_port, is_listening, wait_for

PATIENCE_S = 120
FIREFOX_SETTINGS = {
    "marionette.port": 0,
    # No name is looked up, and whatever is not for loopback goes to the test's dead end.
    "network.dns.disabled": True,
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.failover_direct": False,
    "network.proxy.allow_bypass": False,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.shield.optoutstudies.enabled": False,
    "dom.push.connection.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "permissions.default.geo": 2,
    # These only save processes.
    "browser.newtab.preload": False,
    "dom.ipc.processPrelaunch.enabled": False,
}


def _program(*names):
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(
        f"{names[0]} was not found"
    )


@contextmanager
def _running(command, home, pass_fds=(), **environment):
    """With a home of its own and no desktop. It ends with all its children."""
    apart = {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8"}
    no_buses = {f"DBUS_{bus}_BUS_ADDRESS": "disabled:" for bus in ("SESSION", "SYSTEM")}
    process = subprocess.Popen(
        command, env=apart | no_buses | environment, pass_fds=pass_fds, start_new_session=True
    )
    try:
        yield process
    finally:
        # Xvfb removes its socket only if it is asked to end.
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(5)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _session(executor, options):
    options.timeouts = {"script": 1000 * PATIENCE_S}
    driver = Remote(executor, options=options, file_detector=UselessFileDetector())
    driver.set_window_size(**TABLET)
    return driver


@contextmanager
def webkit(home, dead_end_port):
    server, screen, port = _program("WebKitWebDriver"), _program("Xvfb"), free_port()
    with ExitStack() as stack:
        reading, writing = os.pipe()
        size = "{width}x{height}x24".format(**TABLET)
        command = [screen, "-displayfd", str(writing), "-nolisten", "tcp", "-screen", "0", size]
        stack.enter_context(_running(command, home, pass_fds=[writing]))
        os.close(writing)
        with os.fdopen(reading) as answer:
            display = int(answer.readline())
        proxy = f"http://127.0.0.1:{dead_end_port}"
        stack.enter_context(
            _running(
                [server, "--host=127.0.0.1", f"--port={port}"],
                home,
                DISPLAY=f":{display}",
                # Drawing with no graphics card is otherwise slow.
                WEBKIT_DISABLE_COMPOSITING_MODE="1",
                GIO_USE_PROXY_RESOLVER="libproxy",
                http_proxy=proxy,
                https_proxy=proxy,
                no_proxy="127.0.0.1",
            )
        )
        wait_for(lambda: is_listening(port), "WebKit's driver")
        direct = Proxy({"proxyType": ProxyType.DIRECT})
        config = ClientConfig(f"http://127.0.0.1:{port}", proxy=direct, timeout=2 * PATIENCE_S)
        with closing(RemoteConnection(client_config=config)) as connection:
            yield _session(connection, WebKitGTKOptions())


@contextmanager
def firefox(home, dead_end_port):
    program, profile = _program("firefox-esr", "firefox"), Path(home, "profile")
    profile.mkdir()
    ports = {f"network.proxy.{scheme}_port": dead_end_port for scheme in ("http", "ssl")}
    (profile / "user.js").write_text(
        "".join(
            f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
            for name, value in (FIREFOX_SETTINGS | ports).items()
        )
    )
    with _running([program, "--headless", "--marionette", "--profile", profile], home):
        note = profile / "MarionetteActivePort"
        port = int(wait_for(lambda: note.exists() and note.read_text(), "Firefox"))
        with closing(Marionette(port)) as marionette:
            yield _session(marionette, FirefoxOptions())


class Marionette:
    """Stands in for geckodriver, which Debian lacks.

    Firefox takes WebDriver's commands under other names, each as "length:JSON".
    """

    NAMES = {
        Command.NEW_SESSION: "NewSession",
        Command.SET_WINDOW_RECT: "SetWindowRect",
        Command.GET: "Navigate",
        Command.FIND_ELEMENT: "FindElement",
        Command.CLICK_ELEMENT: "ElementClick",
        Command.SEND_KEYS_TO_ELEMENT: "ElementSendKeys",
        Command.W3C_EXECUTE_SCRIPT: "ExecuteScript",
        Command.PRINT_PAGE: "Print",
        Command.SCREENSHOT: "TakeScreenshot",
    }

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=2 * PATIENCE_S)
        self.stream = self.socket.makefile("rb")
        self._receive()

    def _receive(self):
        length = b"".join(iter(lambda: self.stream.read(1).strip(b":"), b""))
        return json.loads(self.stream.read(int(length)))

    def execute(self, command, parameters):
        if command == Command.NEW_SESSION:
            parameters = {"timeouts": parameters["capabilities"]["alwaysMatch"]["timeouts"]}
        message = json.dumps([0, 0, f"WebDriver:{self.NAMES[command]}", parameters]).encode()
        self.socket.sendall(b"%d:%s" % (len(message), message))
        _kind, _id, error, answer = self._receive()
        if error:
            return {"status": error["error"], "value": error}
        return answer if "value" in answer else {"value": answer}

    def close(self):
        self.stream.close()
        self.socket.close()
