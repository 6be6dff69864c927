"""The registered tool: its config, key and store, in the forms that pylti1p3 wants."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from jwt import PyJWKClient
from pylti1p3.registration import Registration
from pylti1p3.tool_config import ToolConfDict

from grader.submissions.store import Store
from grader.web.lti.config import load_config
from grader.web.lti.keys import load_key
from grader.web.lti.outbox import Outbox
from grader.web.lti.sessions import Sessions, signer

HTTP_SECONDS = 10.0
USER_AGENT = "statespace-grader"  # Canvas refuses a request without one


class Tool:
    def __init__(self, config_file: Path) -> None:
        self.config = config = load_config(config_file)
        key = load_key(config.key)
        self.store = Store(config.store, create=True)
        self.outbox = Outbox(self.store)
        self.sessions = Sessions(key)
        self.nonces = signer(key, "nonce")
        self.jwks: dict[str, Any] = {"keys": [Registration.get_jwk(key.public_pem)]}
        # Every hosted Canvas has the same issuer, so only the pair names a platform.
        self.platforms = {(each.issuer, each.client_id): each for each in config.platforms}
        self.key_sets = {
            each.jwks_url: PyJWKClient(
                each.jwks_url, timeout=HTTP_SECONDS, headers={"User-Agent": USER_AGENT}
            )
            for each in config.platforms
        }
        by_issuer: dict[str, list[dict[str, Any]]] = {}
        for each in config.platforms:
            by_issuer.setdefault(each.issuer, []).append(
                {
                    "client_id": each.client_id,
                    "deployment_ids": each.deployment_ids,
                    "auth_login_url": each.auth_url,
                    "auth_token_url": each.token_url,
                    "auth_audience": each.token_audience,
                    "key_set_url": each.jwks_url,
                }
            )
        self.registrations = ToolConfDict(by_issuer)
        for issuer, client_id in self.platforms:
            self.registrations.set_private_key(issuer, key.private, client_id)
            self.registrations.set_public_key(issuer, key.public_pem, client_id)
