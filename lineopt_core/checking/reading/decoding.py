"""A file's bytes as text, in whatever encoding it was saved."""

import codecs
import re

from lineopt_core.errors import InputError

MAX_BYTES = 10_000_000
_MARKS = (
    *((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32")),
    *((codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"), (codecs.BOM_UTF8, "utf-8")),
)
_CODE_PAGES = ["cp1251", "cp1252", "cp1257", "cp1250", "cp866", "koi8_r", "mac_roman", "mac_cyrillic"]
_RUSSIAN = re.compile("лев|прав|границ|итерац|длина|номер|шаг", re.IGNORECASE)


def decoded(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise InputError(f"The file is past the limit of {MAX_BYTES // 10**6} MB for a table.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("This is a binary workbook or document. Save the table as CSV, and check that.")
    text = _decode(data).replace("\ufeff", "").rstrip("\x1a\0")
    if re.search(r"[\x00-\x08\x0e-\x1a]", text):
        raise InputError("This is a binary file, not a table. Save the table as CSV or as text.")
    if not text.strip():
        raise InputError("The file is empty.")
    return re.sub(r"\r+\n|\r", "\n", re.sub("[\u200b-\u200f\u2060]", "", text))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):  # digits are most of a table, and half of each is 0
        if data[start::2].count(0) > len(data) / 4 > 10 * data[1 - start :: 2].count(0):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

    # Only headers depend on the code page. They are too short for statistics alone, so known words come first.
    words = b" ".join(re.findall(rb"\S*[\x80-\xff]\S*", data[:100_000]))
    guesses = [guess.encoding for guess in from_bytes(words, cp_isolation=_CODE_PAGES)] + _CODE_PAGES
    best = max(guesses, key=lambda page: len(_RUSSIAN.findall(words.decode(page, errors="replace"))))
    return data.decode(best, errors="replace")
