import pytest

from qc.errors import InputError, ReadError
from qc.readers import limits, text
from qc.readers.source import Source
from qc.settings import Settings


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    source = Source.from_bytes("a", (f"12.5 °C{end}" * 40).encode(encoding))
    assert text.read_text(source) == "".join(text.blocks(source, size=7)) == "12.5 °C\n" * 40


def test_a_head_that_ends_inside_a_letter_keeps_its_encoding():
    assert text.decode("موج موج".encode()[:-1]).startswith("موج مو")


def test_a_stray_byte_does_not_join_two_numbers():
    assert text.decode(b"1\xff2", "utf-8") == "1ÿ2"


def test_limits(monkeypatch):
    long_line = Source.from_bytes("a", b"1\n" + b"2" * (limits.MAX_LINE_CHARACTERS + 1) + b"\n")
    for read in (text.read_lines, lambda source: list(text.blocks(source))):
        with pytest.raises(ReadError, match="line 2: a line may hold at most"):
            read(long_line)
    monkeypatch.setattr(limits, "MAX_WHOLE_BYTES", 100)
    with pytest.raises(ReadError, match="split it"):
        text.read_text(long_line)


@pytest.mark.parametrize("setting", ["timezone", "encoding"])
def test_an_unknown_name_is_refused_before_any_file_is_read(setting):
    with pytest.raises(InputError, match="Atlantis/Harbour"):
        Settings(**{setting: "Atlantis/Harbour"})
