"""A link between tablet and server, on loopback, that fails in the ways real ones do."""

import http.client
import threading
from contextlib import closing, suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

DROP_REQUEST = "drop the request"
LOSE_REPLY = "lose the reply"
PORTAL = (200, "text/html", b"<h1>Welcome to the camp's Wi-Fi</h1>")
JSON_PORTAL = (200, "application/json", b'{"status": "ok"}')
SERVER_ERROR = (500, "text/html", b"<h1>Server error</h1>")
GATEWAY_SIGN_IN = (401, "text/html", b"<h1>Sign in to the gateway</h1>")


@dataclass
class Request:
    method: str
    path: str
    headers: dict
    body: bytes
    fault: object = None
    reply_bytes: int = 0

    @property
    def sends_answers(self):
        return self.method == "POST" and self.path.endswith("/inspections/")

    @property
    def sends_photo(self):
        return self.method == "PUT" and "/photos/" in self.path


class Link(ThreadingHTTPServer):
    """`fault(request)` gives None, one of the two losses, or a reply to give in its place."""

    request_queue_size = 128

    def __init__(self, server_url):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.target = urlsplit(server_url).netloc
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests = []
        self.lock = threading.Lock()
        self.mend()
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def cut(self):
        self.fault = lambda request: DROP_REQUEST

    def mend(self):
        self.fault = lambda request: None

    def close(self):
        self.shutdown()
        self.server_close()


class _Relay(BaseHTTPRequestHandler):
    timeout = 60

    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.command, self.path, dict(self.headers), body)
        with self.server.lock:
            request.fault = self.server.fault(request)
            self.server.requests.append(request)
        if request.fault == DROP_REQUEST:
            return
        if isinstance(request.fault, tuple):
            status, kind, content = request.fault
            headers = [("Content-Type", kind), ("Content-Length", len(content))]
        else:
            with closing(http.client.HTTPConnection(self.server.target, timeout=120)) as server:
                server.request(self.command, self.path, body or None, request.headers)
                reply = server.getresponse()
                status, headers, content = reply.status, reply.getheaders(), reply.read()
        if request.fault == LOSE_REPLY:
            return
        request.reply_bytes = len(content)
        with suppress(ConnectionError):
            self.send_response_only(status)
            for name, value in headers:
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_POST = do_PUT = do_PATCH = relay

    def log_message(self, *arguments):
        pass
