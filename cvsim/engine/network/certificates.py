"""Temporary TLS credentials for one cluster."""

import datetime
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from distributed import Security

CERTIFICATE, KEY = "certificate.pem", "key.pem"

# Dask's own are valid only from the present moment, which a node with a slow clock has not reached.
_VALIDITY = datetime.timedelta(days=365)


@dataclass(frozen=True)
class Credentials:
    """Every member of the cluster has the same ones."""

    certificate: str
    key: str = field(repr=False)

    @classmethod
    def new(cls) -> Self:
        key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
        name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "cvsim")])
        certificate = x509.CertificateBuilder(
            issuer_name=name,
            subject_name=name,
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=now - _VALIDITY,
            not_valid_after=now + _VALIDITY,
        ).sign(key, hashes.SHA256())
        pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
        secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain)
        return cls(certificate.public_bytes(pem).decode(), secret.decode())

    def security(self) -> Security:
        settings: dict[str, Any] = {"tls_ca_file": self.certificate}
        for role in ("client", "scheduler", "worker"):
            settings |= {f"tls_{role}_cert": self.certificate, f"tls_{role}_key": self.key}
        return Security(require_encryption=True, **settings)

    def write(self, folder: Path) -> None:
        for name, secret in ((CERTIFICATE, self.certificate), (KEY, self.key)):
            (folder / name).touch(mode=0o600)
            (folder / name).write_text(secret)
