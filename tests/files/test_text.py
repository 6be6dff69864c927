import pytest

from grader.files.errors import FileError
from grader.files.text import decode, read_bytes

TEXT = "# p1\nPhi = ½ · “é”\nG = 2\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_gives_one_text(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_odd_spaces_become_ordinary_and_accents_compose():
    assert decode("a\u00a0b\u202fc\ufeff e\u0301".encode()) == "a b c é"


def test_one_stray_byte_or_control_character_spoils_only_itself():
    assert decode(b"Name: Ren\xe9\n" + "y = −1 ± 2\0j".encode()) == "Name: René\ny = −1 ± 2\ufffdj"


@pytest.mark.parametrize("data", [b"\x7fELF\x02\x01\x01 and more text here", b"caf\x81\x8d"])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(FileError, match="text"):
        decode(data)


@pytest.mark.parametrize(("name", "encoding"), [("Мира Окафор", "cp1251"), ("线性系统", "gbk")])
def test_another_code_page_is_not_taken_for_windows_1252(name, encoding):
    with pytest.raises(FileError, match="save it as UTF-8"):
        decode(f"title: {name}".encode(encoding))
    assert decode("½×½×¼ Þórðarson".encode("cp1252")) == "½×½×¼ Þórðarson"


def test_reading_names_the_cause(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 1_000_001)
    with pytest.raises(FileError, match="limit of 1 MB"):
        read_bytes(tmp_path / "big", 1_000_000)
    with pytest.raises(FileError, match="cannot be opened"):
        read_bytes(tmp_path / "absent", 10)
