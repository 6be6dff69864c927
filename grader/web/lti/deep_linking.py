"""The signed reply with which an instructor puts an assignment into a course."""

from __future__ import annotations

from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem
from werkzeug.exceptions import BadRequest

from grader.assignment.assignment import Assignment
from grader.web.lti.config import is_safe_address
from grader.web.lti.launch import Launch

_CLAIM = "https://purl.imsglobal.org/spec/lti-dl/claim/"


def return_address(launch: Launch) -> str:
    address = str(launch.get_launch_data()[f"{_CLAIM}deep_linking_settings"].get("deep_link_return_url"))
    if not is_safe_address(address):
        raise BadRequest("the LMS gave no https:// address to return the choice to")
    return address


def reply_for(launch: Launch, launch_url: str, name: str, assignment: Assignment) -> str:
    resource = DeepLinkResource().set_url(launch_url).set_title(assignment.title)
    resource.set_custom_params({"assignment": name})
    if assignment.max_score > 0:
        column = {"scoreMaximum": assignment.max_score, "label": assignment.title, "resourceId": name}
        resource.set_lineitem(LineItem(column))
    link = launch.get_deep_link()
    # The library writes `data: null` where the platform sent none.
    message = {claim: value for claim, value in link.get_message_jwt([resource]).items() if value is not None}
    return str(link.encode_jwt(message))
