"""This machine's own addresses, read from its interfaces. No packet is sent."""

import socket
import struct
import sys
from collections.abc import Iterable
from contextlib import suppress
from ipaddress import IPv4Network, ip_address

# In the order in which tablets are likely to be found on them.
LOCAL_NETWORKS = tuple(
    map(
        IPv4Network,
        (
            *("192.168.0.0/16", "10.0.0.0/8", "172.16.0.0/12"),
            *("100.64.0.0/10", "169.254.0.0/16", "127.0.0.0/8"),
        ),
    )
)
_SIOCGIFADDR = 0x8915 if sys.platform == "linux" else 0xC0206921
_FOR_CONTAINERS = ("br-", "docker", "veth", "virbr", "vmnet")


def interface_addresses() -> list[str]:
    if sys.platform == "win32":
        return socket.gethostbyname_ex(socket.gethostname())[2]
    import fcntl

    found = []
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
        for _index, name in socket.if_nameindex():
            # An interface with no address refuses.
            with suppress(OSError):
                answer = fcntl.ioctl(handle, _SIOCGIFADDR, struct.pack("256s", name.encode()[:15]))
                if not name.startswith(_FOR_CONTAINERS):
                    found.append(socket.inet_ntoa(answer[20:24]))
    return found


def local_only(addresses: Iterable[str]) -> list[str]:
    """Those that our authority may vouch for, the likeliest first."""
    unique = sorted(set(addresses))
    return [one for network in LOCAL_NETWORKS for one in unique if ip_address(one) in network]
