"""Clients on loopback that stop in mid-request, as tablets do when they leave the Wi-Fi."""

import socket
import ssl
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from h2.connection import H2Connection
from h2.events import ResponseReceived

TIMEOUT_S = 120
STREAMS_A_CONNECTION = 50


@dataclass(frozen=True)
class Server:
    port: int
    token: str
    authority: Path | None = None
    """For HTTPS, the certificate that vouches for the server."""

    def connect(self, protocol: str = "http/1.1") -> socket.socket:
        link = socket.socket()
        # Or the system would read a stalled download on the client's behalf.
        link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**14)
        link.settimeout(TIMEOUT_S)
        link.connect(("127.0.0.1", self.port))
        if self.authority is None:
            return link
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.load_verify_locations(self.authority)
        context.set_alpn_protocols([protocol])
        return context.wrap_socket(link, server_hostname="127.0.0.1")

    def headers(self, size_bytes: int | None) -> dict[str, str]:
        headers = {"authorization": f"Bearer {self.token}", "content-type": "application/json"}
        return headers if size_bytes is None else headers | {"content-length": str(size_bytes)}

    def begin(self, method: str, path: str, size_bytes: int, start: bytes = b"") -> socket.socket:
        """Send the head of an HTTP/1.1 request, and the start of its body."""
        lines = [f"{method} {path} HTTP/1.1", "host: localhost"]
        lines += [f"{name}: {value}" for name, value in self.headers(size_bytes).items()]
        link = self.connect()
        link.sendall("\r\n".join([*lines, "", ""]).encode() + start)
        return link


class Http2:
    def __init__(self, server: Server) -> None:
        self.scheme = "https" if server.authority else "http"
        self.link, self.state = server.connect("h2"), H2Connection()
        self.state.initiate_connection()

    def post(self, path: str, headers: Mapping[str, str], body: bytes, *, end: bool) -> int:
        stream = self.state.get_next_available_stream_id()
        head = {":method": "POST", ":path": path, ":scheme": self.scheme, ":authority": "localhost"}
        self.state.send_headers(stream, [*head.items(), *headers.items()])
        self.state.send_data(stream, body, end_stream=end)
        self.link.sendall(self.state.data_to_send())
        return stream

    def next_answer(self) -> tuple[int, int]:
        """Its stream and status."""
        while data := self.link.recv(2**16):
            for event in self.state.receive_data(data):
                if isinstance(event, ResponseReceived):
                    return event.stream_id, int(dict(event.headers)[b":status"])
        raise ConnectionError("The server closed the connection.")

    def close(self) -> None:
        self.link.close()


@contextmanager
def stalled_uploads(
    server: Server, path: str, count: int, size_bytes: int = 9000
) -> Iterator[list[socket.socket]]:
    with ExitStack() as stack:
        yield [
            stack.enter_context(server.begin("POST", path, size_bytes, b'{"id":'))
            for _ in range(count)
        ]


@contextmanager
def stalled_streams(server: Server, path: str, count: int) -> Iterator[list[Http2]]:
    """Uploads over HTTP/2."""
    with ExitStack() as stack:
        clients: list[Http2] = []
        for index in range(count):
            if index % STREAMS_A_CONNECTION == 0:
                clients.append(Http2(server))
                stack.callback(clients[-1].close)
            clients[-1].post(path, server.headers(9000), b'{"id":', end=False)
        yield clients


@contextmanager
def stalled_downloads(server: Server, path: str, count: int) -> Iterator[list[socket.socket]]:
    with ExitStack() as stack:
        yield [stack.enter_context(server.begin("GET", path, 0)) for _ in range(count)]
