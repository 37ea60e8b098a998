from django.http import HttpRequest

from config.lan import local_network


def shareable_url(request: HttpRequest, path: str) -> str:
    """An address for another device, to which the laptop's own 127.0.0.1 would mean nothing."""
    network = local_network()
    if network is None or request.is_secure():
        return request.build_absolute_uri(path)
    return network.secure_url(network.addresses[0]) + path.lstrip("/")
