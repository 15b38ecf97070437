"""Text as people's programs save it."""

import codecs

# UTF-32's little-endian mark starts with UTF-16's.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
NO_BREAK_SPACES, MINUS_SIGN = "\u00a0\u202f", "\u2212"


def _encoding(data: bytes) -> str | None:
    head = data[:200]
    if marked := next((encoding for mark, encoding in MARKS.items() if head.startswith(mark)), None):
        return marked
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and not min(even, odd):  # UTF-16 without its mark
        return "utf-16-le" if odd else "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """With plain spaces, minus signs and line ends. What is not Unicode is taken as Windows' western code page."""
    try:
        text = data.decode(encoding, errors="replace") if (encoding := _encoding(data)) else data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    for old, new in (
        ("\ufeff", ""),
        ("\r\n", "\n"),
        ("\r", "\n"),
        (MINUS_SIGN, "-"),
        *((s, " ") for s in NO_BREAK_SPACES),
    ):
        text = text.replace(old, new)
    return text.rstrip("\x1a\0")
