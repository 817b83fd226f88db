import bz2
import gzip
import io
import lzma

import pytest

from symbolic_entropy.errors import DataError, InputError
from symbolic_entropy.readers import text as text_module
from symbolic_entropy.readers.text import open_text

LINES = ["espèce,count", "", "chêne,3"]
CLEAN = "\n".join(LINES) + "\n"


def lines(data, **options):
    with open_text(io.BytesIO(data), **options) as text:
        return list(text.lines())


@pytest.mark.parametrize("chunk", [16, 1000])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_read_alike(codec, end, chunk, monkeypatch):
    monkeypatch.setattr(text_module, "CHUNK", chunk)
    assert lines((CLEAN * 5).replace("\n", end).encode(codec)) == LINES * 5


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_files_are_read_and_cut_ones_refused(compress):
    assert lines(compress(CLEAN.encode())) == LINES
    with pytest.raises(DataError, match="cannot read"):
        lines(compress(CLEAN.encode())[:-9])


def test_labels_in_an_unknown_code_page_stay_distinct():
    assert len(set(lines(b"\n".join(b"x%c" % byte for byte in range(128, 256))))) == 128
    assert lines("дуб".encode("cp1251"), encoding="cp1251") == ["дуб"]


def test_what_cannot_be_seen_is_removed():
    dirty = "```csv\n\x1b[31mche\u0302ne\x1b[0m\x00,1\xa0149\n```\n"
    assert lines(dirty.encode()) == ["", "chêne,1 149", ""]


def test_skipped_lines_keep_their_numbers(monkeypatch):
    monkeypatch.setattr(text_module, "CHUNK", 4)
    assert lines(b"a long title\nb\nc\nd", skip=2) == ["", "", "c", "d"]


@pytest.mark.parametrize(
    "data, options, message",
    [
        (b"PK\x03\x04...", {}, "save the sheet as CSV"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x01\x02", {}, "not a text file"),
        (b"a\xff", {"encoding": "utf-8"}, "not valid utf-8"),
        (b"\xff\xfea\x00b", {}, "not valid utf-16"),
        (b"a", {"encoding": "hex"}, "unknown encoding"),
    ],
)
def test_what_is_not_text_is_refused(data, options, message):
    with pytest.raises(InputError, match=message):
        lines(data, **options)


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(DataError, match="No such file"), open_text(tmp_path / "absent.csv"):
        pass
