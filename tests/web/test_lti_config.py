import pytest

from grader import GraderError
from grader.web.lti.config import load_config
from grader.web.lti.keys import load_key
from grader.web.lti.regrades import queue_regrades
from tests.command_line import run_grader

PLATFORM = """\
  - lms: Canvas
    issuer: https://lms.example
    client_id: 010000000000042
    deployment_ids: 7:abc
    auth_url: https://lms.example/auth
    token_url: https://lms.example/token
    jwks_url: https://lms.example/jwks
"""
CONFIG = f"url: https://tool.example/grader/\nplatforms:\n{PLATFORM}"


def written(folder, text, encoding="utf-8"):
    (folder / "lti.yaml").write_text(text, encoding=encoding)
    return folder / "lti.yaml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_ids_stay_text_and_files_lie_beside_the_config(tmp_path, encoding):
    config = load_config(written(tmp_path, CONFIG, encoding))
    assert (config.platforms[0].client_id, config.platforms[0].deployment_ids) == (
        "010000000000042",
        ["7:abc"],
    )
    assert (config.key.parent, config.store.parent) == (tmp_path, tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"version: 2\n{CONFIG}", ":1: version must be"),
        ("", "“url” is missing"),
        (CONFIG.replace("client_id", "clientid"), ":5: unknown key “clientid”. Did you mean “client_id”?"),
        (
            CONFIG.replace("https://lms.example/token", "http://lms.example"),
            ":8: token_url must start with https",
        ),
        (CONFIG.replace("Canvas", "canvass"), ":3: lms must be 'canvas', 'moodle' or 'other'"),
        (CONFIG + PLATFORM, ":10: this issuer and client_id are listed twice"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, message):
    with pytest.raises(GraderError) as error:
        load_config(written(tmp_path, text))
    assert message in str(error.value)


def test_keys_makes_a_private_key_once_and_prints_the_addresses(tmp_path):
    arguments = ["lti", "keys", str(written(tmp_path, "url: https://tool.example/grader/"))]
    first, key = run_grader(*arguments), tmp_path / "lti-key.pem"
    assert first.stdout.startswith("Made")
    assert "https://tool.example/grader/lti/launch" in first.stdout
    assert key.stat().st_mode & 0o077 == 0
    made = key.read_bytes()
    assert run_grader(*arguments).stdout.startswith("Kept")
    assert key.read_bytes() == made


def test_a_missing_or_broken_key_is_named(tmp_path):
    with pytest.raises(GraderError, match="`grader lti keys` makes it"):
        load_key(tmp_path / "key.pem")
    (tmp_path / "key.pem").write_text("no key")
    with pytest.raises(GraderError, match="not an unencrypted RSA private key"):
        load_key(tmp_path / "key.pem")


def test_another_file_is_not_taken_for_results(course):
    with pytest.raises(GraderError, match=r"is not a results\.json"):
        queue_regrades(course.outbox, course.config)
