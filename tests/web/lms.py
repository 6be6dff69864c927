"""An LMS on lti1p3platform. That library is lenient, so Canvas's and Moodle's own rules are added here."""

import json
import time
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, redirect, render_template_string, request
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService

from grader.web.lti.keys import ToolKey

ISSUER = "https://lms.example"
CLIENTS = ("north", "south")  # two schools under one issuer, as on hosted Canvas
CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
CANVAS = "https://canvas.instructure.com/lti/submission"
_FORM = """<form method="post" action="{{ launch_url }}">
<input type="hidden" name="state" value="{{ state }}">
<input type="hidden" name="id_token" value="{{ id_token }}">
</form><script>document.forms[0].submit()</script>"""


@cache
def key_of(_owner):
    return ToolKey(rsa.generate_private_key(public_exponent=65537, key_size=2048))


class _Registration(Registration):
    """The library parses its key again for every signature, which takes most of a test's time."""

    def get_kid(self):
        return self.get_jwks()[0]["kid"]

    def get_platform_private_key(self):
        return key_of("lms").private


class _Platform(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, client, tool):
        self._registration = (
            _Registration()
            .set_iss(ISSUER)
            .set_client_id(client)
            .set_deployment_id("1")
            .set_oidc_login_url(f"{tool}/lti/login")
            .set_launch_url(f"{tool}/lti/launch")
            .set_deeplink_launch_url(f"{tool}/lti/launch")
            .set_tool_key_set_url(f"{tool}/lti/jwks")
            .set_platform_public_key(key_of("lms").public_pem)
        )

    def get_registration_by_params(self, **_):
        return self._registration


class _Request(Request):
    def build_metadata(self, flask_request):
        return {
            "method": flask_request.method,
            "get_data": flask_request.args.to_dict(),
            "form_data": flask_request.form.to_dict(),
            "headers": flask_request.headers,
            "json": flask_request.get_json(silent=True),
        }


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, **link):
        self._lti_message_hint = json.dumps(link)

    def get_redirect(self, url):
        return redirect(url)


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data, **_):
        return render_template_string(_FORM, **launch_data)


class _Scores(AssignmentsGradesService):
    def update_score(self, line_item_id, score):
        return UpdateScoreStatus.SUCCESS


_Scores.__abstractmethods__ = frozenset()  # the tool may post scores and nothing else


@dataclass
class Cell:
    """One student's place in the gradebook."""

    grade: float | None = None  # a share of the maximum
    stamp: float = 0
    attempts: int = 0
    comments: list = field(default_factory=list)


class Lms:
    def __init__(self, kind, url, tool):
        self.kind, self.url, self.tool = kind, url, tool
        self.gradebook, self.posts, self.tokens_given, self.links = {}, [], [], []
        self.interrupt = lambda: None  # a reply from this stands for the one to a score
        self._assertions = set()
        self.app = Flask(__name__)
        for rule in ("course", "open", "auth", "jwks"):
            self.app.get(f"/{rule}")(getattr(self, f"_{rule}"))
        self.app.post("/token")(self._token)
        self.app.post("/return/<client>")(self._return)
        self.app.post("/<client>/items/<item>/scores")(self._score)

    def config(self):
        urls = {f"{name}_url": f"{self.url}/{name}" for name in ("auth", "token", "jwks")}
        common = {"lms": self.kind, "issuer": ISSUER, "deployment_ids": ["1"], **urls}
        return {"url": self.tool, "platforms": [{**common, "client_id": client} for client in CLIENTS]}

    def grade_of(self, user):
        return self.gradebook.get(user, Cell()).grade

    def _platform(self, client):
        return _Platform(client=client, tool=self.tool)

    def _course(self):
        frame = '<iframe title="Tool" src="/open?{{ query }}" width="900" height="700"></iframe>'
        return render_template_string(frame, query=request.query_string.decode())

    def _open(self):
        login = _Login(_Request(request), self._platform(request.args.get("client", CLIENTS[0])))
        login.set_lti_message_hint(**request.args)
        return login.initiate_login(request.args["user"])

    def _auth(self):
        asked, client = request.args, request.args["client_id"]
        fixed = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
        }
        assert (fixed | {"redirect_uri": f"{self.tool}/lti/launch"}).items() <= asked.to_dict().items()
        link = json.loads(asked["lti_message_hint"])
        launch = _Launch(_Request(request), self._platform(client))
        role = f"http://purl.imsglobal.org/vocab/lis/v2/membership#{link.get('role', 'Learner')}"
        launch.set_user_data(asked["login_hint"], [role], full_name=f"{asked['login_hint'].title()} Example")
        if "choose" in link:
            launch.set_dl(f"{self.url}/return/{client}", extra_data="opaque")
            return launch.lti_launch()
        launch.set_resource_link_claim("link")
        launch.set_custom_parameters_claim(
            {key: link[key] for key in ("assignment", "student_id") if key in link}
        )
        if item := link.get("item", "7"):
            launch.set_ags(f"{self.url}/{client}/items", f"{self.url}/{client}/items/{item}?type_id=3")
        return launch.lti_launch()

    def _jwks(self):
        return self._platform(CLIENTS[0]).get_jwks()

    def _return(self, client):
        items = self._platform(client).validate_deeplinking_resp(request.form)
        self.links.append((items, unverified(request.form["JWT"])))
        return "Linked."

    def _token(self):
        claims = unverified(request.form["client_assertion"])
        is_fresh = -30 < time.time() - claims["iat"] < 300 and claims["jti"] not in self._assertions
        if not (is_fresh and claims["aud"] == f"{self.url}/token" and claims["iss"] == claims["sub"]):
            return {"error": "invalid_client"}, 400
        self._assertions.add(claims["jti"])
        self.tokens_given.append(claims["sub"])
        return self._platform(claims["sub"]).get_access_token(request.form)

    def _score(self, client, item):
        if reply := self.interrupt():
            return reply
        service = _Scores(_Request(request), self._platform(client), f"{self.url}/{client}/items")
        handled = service.handle_resp(service.handle_update_score, line_item_id=item)
        if handled.code != 200 or unverified(request.authorization.token)["sub"] != client:
            return "not this school's token", 401
        if request.content_type != "application/vnd.ims.lis.v1.score+json" or request.args["type_id"] != "3":
            return "wrong media type or address", 400
        if request.user_agent.string.startswith("python-") or not request.user_agent.string:
            return "no User-Agent", 403
        score = request.json
        self.posts.append(score)
        cell = self.gradebook.setdefault(score["userId"], Cell())
        stamp = datetime.fromisoformat(score["timestamp"]).timestamp()
        if refusal := (_as_moodle if self.kind == "moodle" else _as_canvas)(cell, score, stamp):
            return refusal
        cell.stamp = stamp
        cell.comments += [score["comment"]] if "comment" in score else []
        return "", 204


def _as_canvas(cell, score, stamp):
    if stamp < cell.stamp:
        return "older than the stored result", 400
    if score.get("scoreGiven", 0) < 0 or ("scoreGiven" in score and not score.get("scoreMaximum")):
        return "unprocessable", 422
    counts = "scoreGiven" in score and score["gradingProgress"] in ("FullyGraded", "PendingManual")
    cell.grade = score["scoreGiven"] / score["scoreMaximum"] if counts else None
    cell.attempts += score.get(CANVAS, {}).get("new_submission", True)
    return None


def _as_moodle(cell, score, stamp):
    if int(stamp) <= int(cell.stamp):
        return "refusing score with an earlier timestamp", 409
    counts = score["gradingProgress"] == "FullyGraded"
    cell.grade = score["scoreGiven"] / score.get("scoreMaximum", 1) if counts else None
    return None


def unverified(token):
    return jwt.decode(token, options={"verify_signature": False})


def signed_again(token, changes, owner="lms"):
    """The same launch with other claims, or under another's key. None removes a claim."""
    claims = {name: value for name, value in (unverified(token) | changes).items() if value is not None}
    return jwt.encode(
        claims, key_of(owner).private, "RS256", {"kid": jwt.get_unverified_header(token)["kid"]}
    )
