"""The one file that registers the tool with its platforms."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from grader.assignment.faults import first_fault
from grader.files.errors import FileError, GraderError
from grader.files.text import decode, read_bytes
from grader.files.yaml_data import Document, load_yaml

_MAX_FILE_SIZE = 1_000_000


def is_safe_address(address: str) -> bool:
    """Tokens and grades travel by HTTPS, or stay on this machine."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    if parts.scheme == "http":
        return parts.hostname in ("localhost", "127.0.0.1", "::1")
    return parts.scheme == "https" and bool(parts.hostname)


def _address(address: str) -> str:
    if not is_safe_address(address):
        raise ValueError("must start with https:// (http:// is for localhost only)")
    return address


Address = Annotated[str, AfterValidator(_address)]
Text = Annotated[str, Field(min_length=1)]


class Platform(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    lms: Annotated[Literal["canvas", "moodle", "other"], BeforeValidator(lambda name: str(name).lower())]
    issuer: Text
    client_id: Text
    deployment_ids: Annotated[
        list[Text], BeforeValidator(lambda ids: [ids] if isinstance(ids, str) else ids), Field(min_length=1)
    ]
    auth_url: Address
    token_url: Address
    jwks_url: Address
    token_audience: Text | None = None


class Config(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    version: Annotated[int, Field(ge=1, le=1)] = 1
    url: Address
    key: Path = Path("lti-key.pem")
    store: Path = Path("submissions.sqlite")
    platforms: Annotated[list[Platform], BeforeValidator(lambda listed: listed or [])] = []

    @property
    def is_https(self) -> bool:
        return urlsplit(self.url).scheme == "https"

    def address_of(self, route: str) -> str:
        return f"{self.url.rstrip('/')}/lti/{route}"


def load_config(path: Path) -> Config:
    """With its key and store found from the file's own folder. Raises GraderError."""
    if not path.exists():
        raise GraderError(f"{path} does not exist. To start one, write in it “url: https://YOUR-SERVER”")
    try:
        config = _validated(load_yaml(decode(read_bytes(path, _MAX_FILE_SIZE))))
    except FileError as error:
        raise GraderError(f"{path}{f':{error.line}' if error.line else ''}: {error.message}") from error
    return config.model_copy(update={"key": path.parent / config.key, "store": path.parent / config.store})


def _validated(document: Document) -> Config:
    try:
        config = Config.model_validate(document.data or {})
    except ValidationError as error:
        place, cause = first_fault(error, Config)
        raise FileError(cause, document.line_of(place)) from None
    registered = [(platform.issuer, platform.client_id) for platform in config.platforms]
    for index, pair in enumerate(registered):
        if pair in registered[:index]:
            cause = "this issuer and client_id are listed twice; put their deployment_ids in one entry"
            raise FileError(cause, document.line_of(("platforms", index)))
    return config
