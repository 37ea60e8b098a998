"""A laptop as the server of a local network: its addresses, its certificates, and its two ports."""

import os
from dataclasses import dataclass

VARIABLE = "QUAKETAG_LOCAL_NETWORK"
CONNECT_PATH = "/connect/"


@dataclass(frozen=True)
class LocalNetwork:
    """`serve --lan` passes this to its web servers through their environment."""

    http_port: int
    https_port: int
    addresses: tuple[str, ...]

    def connect_url(self, address: str) -> str:
        return f"http://{address}:{self.http_port}{CONNECT_PATH}"

    def secure_url(self, address: str) -> str:
        return f"https://{address}:{self.https_port}/"

    def export(self) -> None:
        os.environ[VARIABLE] = f"{self.http_port} {self.https_port} {' '.join(self.addresses)}"


def local_network() -> LocalNetwork | None:
    if not (text := os.environ.get(VARIABLE)):
        return None
    http_port, https_port, *addresses = text.split()
    return LocalNetwork(int(http_port), int(https_port), tuple(addresses))
