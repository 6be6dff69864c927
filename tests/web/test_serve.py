import signal
import socket

import pytest
import requests
from flask import Flask

from grader import GraderError
from grader.cli import _extras
from grader.web.app import MAX_BODY_BYTES
from grader.web.catalogue import load_catalogue
from grader.web.server import listen
from tests.web.loopback import grader_serve
from tests.web.samples import PHI, SAMPLING


def test_one_assignment_needs_no_name_and_the_server_stops_cleanly(folder):
    with grader_serve(folder / "sampling.yaml", "--rate", 3, "--trusted-proxy", "127.0.0.1") as (
        process,
        url,
    ):
        assert url.startswith("http://127.0.0.1:")
        assert "<h1>Sampling</h1>" in requests.get(url).text
        assert requests.post(f"{url}/api/check", json={"answers": {"p1": {"Phi": PHI}}}).json()["score"] == 2

        def status_for(client):
            return requests.get(f"{url}/api/assignments", headers={"X-Forwarded-For": client}).status_code

        assert [status_for("192.0.2.1") for _ in range(4)] == [200, 200, 200, 429]
        assert status_for("192.0.2.2") == 200
        process.send_signal(signal.SIGTERM)
        assert process.wait(30) == 0


def test_a_large_body_gets_a_json_reason_through_waitress(address):
    reply = requests.post(f"{address}/api/check", data=b" " * 2 * MAX_BODY_BYTES)
    assert reply.status_code == 413
    assert "limit" in reply.json()["error"]


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(GraderError, match=f"cannot listen on 127.0.0.1 port {port}"):
            listen(Flask(__name__), "127.0.0.1", port)


def test_a_proxy_named_by_host_is_refused_since_it_would_never_match():
    with pytest.raises(GraderError, match="takes an IP address"):
        listen(Flask(__name__), "127.0.0.1", 0, "localhost")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr(_extras, "find_spec", lambda module: module != "pylti1p3")
    _extras.require_extra("web")
    with pytest.raises(GraderError, match=r"pip install \"\.\[lti\]\""):
        _extras.require_extra("lti")


def test_a_folder_hosts_its_assignment_files_alone(tmp_path):
    with pytest.raises(GraderError, match="holds no assignment"):
        load_catalogue(tmp_path)
    for name in ("._a.yaml", "notes.txt", "lti.yaml"):
        (tmp_path / name).write_text("not an assignment")
    (tmp_path / "a.yaml").write_text(SAMPLING)
    assert list(load_catalogue(tmp_path, leaving_out=tmp_path / "lti.yaml")) == ["a"]
    (tmp_path / "a.yml").write_text(SAMPLING)
    with pytest.raises(GraderError, match="share the name"):
        load_catalogue(tmp_path)


def test_an_unknown_page_is_refused_in_html(client):
    reply = client.get("/assignments/sampeling")
    assert (reply.status_code, reply.mimetype) == (404, "text/html")
    assert "Did you mean “sampling”?" in reply.text
