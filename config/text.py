"""Text as people's programs save it."""

import codecs
import logging

# UTF-32's little-endian mark starts with UTF-16's.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
NO_BREAK_SPACES, MINUS_SIGN = "\u00a0\u202f", "\u2212"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error(WESTERN := "sstflow-western", _as_western)


def _encoding(data: bytes) -> str | None:
    head = data[:200]
    if marked := next((encoding for mark, encoding in MARKS.items() if head.startswith(mark)), None):
        return marked
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and not min(even, odd):  # UTF-16 without its mark
        return "utf-16-le" if odd else "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """With plain spaces, minus signs and line ends. Bytes that are not UTF-8 are taken as Windows-1252."""
    text = data.decode(encoding, errors="replace") if (encoding := _encoding(data)) else data.decode(errors=WESTERN)
    for old, new in (
        ("\ufeff", ""),
        ("\r\n", "\n"),
        ("\r", "\n"),
        (MINUS_SIGN, "-"),
        *((s, " ") for s in NO_BREAK_SPACES),
    ):
        text = text.replace(old, new)
    return text.rstrip("\x1a\0")


def warn_of_code_page(name: str, data: bytes) -> None:
    """No number depends on the guess, but a name can."""
    try:
        data.decode(_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        logging.getLogger("sstflow").warning("%s: read as Windows-1252; save it as UTF-8 if names look wrong", name)
