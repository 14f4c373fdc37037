"""A host's addresses, and which of another host's can be reached. Nothing here loads Dask."""

import contextlib
import ipaddress
import socket
import ssl
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import psutil

LOOPBACK = "127.0.0.1"

_CONNECT_SECONDS = 5.0


def interfaces() -> dict[str, str]:
    """The IPv4 address of each interface that is up."""
    states = psutil.net_if_stats()
    return {
        name: next(each.address for each in addresses if each.family == socket.AF_INET)
        for name, addresses in psutil.net_if_addrs().items()
        if any(each.family == socket.AF_INET for each in addresses)
        and (name not in states or states[name].isup)
    }


def candidates(peers: Callable[[], Sequence[str]]) -> list[str]:
    """This host's addresses: first those that face its `peers`, and last the loopback.

    A worker takes the first that it reaches, and offers its results on that network. One on this
    host reaches them all, so the order must keep it on the network that the other nodes share.
    """
    outward = [a for a in interfaces().values() if not ipaddress.ip_address(a).is_loopback]
    if len(outward) > 1:
        facing = [_facing(peer) for peer in peers()]
        outward.sort(key=facing.count, reverse=True)
    return [*dict.fromkeys(outward), LOOPBACK]


def _facing(peer: str) -> str | None:
    with contextlib.suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.connect((peer, 9))  # this only picks a route, and sends nothing
        return str(probe.getsockname()[0])
    return None


def split_address(address: str) -> tuple[str, int]:
    host, _, port = address.rpartition("://")[2].rpartition(":")
    return host.strip("[]"), int(port)


def obstacles(addresses: Sequence[str], tls: ssl.SSLContext | None = None) -> list[str | None]:
    """Why each address cannot be reached, or None if it can."""

    def obstacle(address: str) -> str | None:
        try:
            with socket.create_connection(split_address(address), _CONNECT_SECONDS) as connection:
                if tls:  # another host may have the same private address, and such a port
                    tls.wrap_socket(connection).close()
        except OSError as error:
            return error.strerror or "no answer"
        return None

    with ThreadPoolExecutor(max(len(addresses), 1)) as threads:
        return list(threads.map(obstacle, addresses))
