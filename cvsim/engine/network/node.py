"""What a worker job runs: it checks its cvsim, finds the driver, and becomes Dask's workers.

python -m cvsim.engine.network.node ADDRESS,ADDRESS --build BUILD [the options of 'dask worker']
"""

import argparse
import os
import socket
import ssl
import sys
import time
from typing import NoReturn

from cvsim.engine.network.addresses import obstacles
from cvsim.errors import RunError
from cvsim.simulation.plan.build import check_build

ROUNDS = 3
_PAUSE_SECONDS = 2.0


def first_reachable(addresses: list[str], tls: ssl.SSLContext | None) -> str:
    for attempt in range(ROUNDS):
        time.sleep(attempt * _PAUSE_SECONDS)
        found = dict(zip(addresses, obstacles(addresses, tls), strict=True))
        for address, obstacle in found.items():
            if obstacle is None:
                return address
    tried = ", ".join(f"{address} ({obstacle})" for address, obstacle in found.items())
    raise RunError(
        f"{socket.gethostname()} cannot reach the driver at {tried}. 'cvsim doctor' finds an "
        "interface or a mode that works here."
    )


def _context(certificate: str, key: str) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    try:
        context.load_verify_locations(certificate)
        context.load_cert_chain(certificate, key)
    except OSError as error:
        raise RunError(
            f"{socket.gethostname()} cannot read {certificate}: {error.strerror}. Either the run "
            "has ended, or this node does not share that disk: see log_directory."
        ) from None
    return context


def main(arguments: list[str]) -> NoReturn:
    parser = argparse.ArgumentParser(allow_abbrev=False)
    for name in ("addresses", "--build", "--tls-cert", "--tls-key"):
        parser.add_argument(name)
    ours, dasks = parser.parse_known_args(arguments)
    tls = None
    try:
        check_build(ours.build)
        if ours.tls_cert:
            tls = _context(ours.tls_cert, ours.tls_key)
            dasks += ["--tls-cert", ours.tls_cert, "--tls-key", ours.tls_key]
        address = first_reachable(ours.addresses.split(","), tls)
    except RunError as error:
        sys.exit(f"cvsim: {error}")
    worker = ["-P", "-m", "distributed.cli.dask_worker", address, *dasks]
    os.execv(sys.executable, [sys.executable, *worker])


if __name__ == "__main__":
    main(sys.argv[1:])
