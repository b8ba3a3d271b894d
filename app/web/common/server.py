"""What the server and its pages must agree on."""

import ipaddress

LARGEST_UPLOAD_MB = 50


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
