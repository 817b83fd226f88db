"""What every command needs from the terminal."""

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Mapping

PROGRAM = "symbolic-entropy"
JSON_FORMAT_VERSION = 1

_ASCII = {
    "−": "-", "–": "-", "·": "*", "×": "x", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "→": "->",
    "…": "...", "∫": "integral", "Σ": "sum", "∞": "inf", "²": "^2", "⁻": "^-", "√": "sqrt",
}  # fmt: skip


def _spell(character: str) -> str:
    if character in _ASCII:
        return _ASCII[character]
    words = unicodedata.name(character, "").split()
    if words[:1] == ["GREEK"]:
        return words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore")
    return (plain or character.encode("ascii", "backslashreplace")).decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spell, error.object[error.start : error.end])), error.end


def prepare_streams() -> None:
    """Spell out in ASCII whatever the terminal's encoding lacks."""
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell-out")


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps({"format_version": JSON_FORMAT_VERSION, **fields}, indent=2))


def warn(message: str) -> None:
    print(f"{PROGRAM}: warning: {message}", file=sys.stderr)
