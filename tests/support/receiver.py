"""A receiver of webhooks, on loopback."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

# As an answer: send a header that never ends, until the receiver is released.
DRIP = "drip"


class Received(NamedTuple):
    path: str
    headers: dict
    body: bytes


class Receiver(ThreadingHTTPServer):
    """Gives each of `answers` once, and then 204."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.host}/hook?key=1"
        self.received, self.answers, self.released = [], [], threading.Event()

    @property
    def messages(self):
        return [json.loads(each.body) for each in self.received]

    @property
    def tags(self):
        changes = [each["data"] for each in self.messages if each["type"] == "tag.changed"]
        return [(each["building"]["name"], each["previous_tag"], each["tag"]) for each in changes]


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.received.append(Received(self.path, dict(self.headers), body))
        answer = self.server.answers.pop(0) if self.server.answers else 204
        with suppress(OSError):
            if answer == DRIP:
                self.wfile.write(b"HTTP/1.1 204 No Content\r\nSlow: ")
                while not self.server.released.wait(0.02):
                    self.wfile.write(b".")
                self.wfile.write(b"\r\n\r\n")
                return
            self.send_response(answer)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    do_GET = do_CONNECT = do_POST

    def log_message(self, *arguments):
        pass


@contextmanager
def receiving(tls=None):
    with Receiver() as receiver:
        if tls:
            receiver.socket = tls.wrap_socket(receiver.socket, server_side=True)
        threading.Thread(target=receiver.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.released.set()
            receiver.shutdown()
