"""The tool's RSA key."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric import rsa

from grader.files.errors import GraderError

_BITS = 2048


@dataclass(frozen=True)
class ToolKey:
    private: rsa.RSAPrivateKey

    @property
    def private_pem(self) -> bytes:
        return self.private.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption())

    @property
    def public_pem(self) -> str:
        public = self.private.public_key()
        return public.public_bytes(pem.Encoding.PEM, pem.PublicFormat.SubjectPublicKeyInfo).decode()


def make_key(path: Path) -> bool:
    """Write a key that only its owner can read. False if there is one already: it is never replaced."""
    key = ToolKey(rsa.generate_private_key(public_exponent=65537, key_size=_BITS))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
            file.write(key.private_pem)
    except FileExistsError:
        return False
    except OSError as error:
        raise GraderError(f"{path} cannot be written: {error.strerror or error}") from error
    return True


def load_key(path: Path) -> ToolKey:
    try:
        key = pem.load_pem_private_key(path.read_bytes(), password=None)
    except OSError as error:
        raise GraderError(f"{path} cannot be opened: {error.strerror}. `grader lti keys` makes it") from error
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, rsa.RSAPrivateKey) or key.key_size < _BITS:
        raise GraderError(f"{path} is not an unencrypted RSA private key of at least {_BITS} bits")
    return ToolKey(key)
