"""A printed number, and how much its rounding hides."""

import math
import re
import unicodedata

from lineopt_core.search.rough import Rough

_PLAIN = re.compile(r"[-+]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([-+]?\d{1,3}))?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([ ,.'’])\d{3})(?:\1\d{3})*(?!\1)([.,]\d*)?")
_NAMED = {"inf": math.inf, "+inf": math.inf, "∞": math.inf, "infinity": math.inf, "-inf": -math.inf, "nan": math.nan}
_SIGNS = str.maketrans("−–—‑е", "----e")


def is_blank(text: str) -> bool:
    return not text.strip(" -–—−_.…:=─*") or text.lower() in ("null", "none", "n/a", "na", "#n/a")


def read_number(text: str, point_is_decimal: bool = False) -> Rough | None:
    """1,234 is a little over one, unless the file shows that its decimal mark is the point."""
    clean = text.lower()
    if not (match := _PLAIN.fullmatch(clean)):
        clean = unicodedata.normalize("NFKC", clean).translate(_SIGNS).strip("'=\"*` ")
        clean = re.sub(r"\s*[·*×x]\s*10\^?\(?([-+]?\d+)\)?$", r"e\1", re.sub(r"^(-?)10\^", r"\g<1>1e", clean))
        clean = re.sub(r"^([-+])\s+", r"\1", re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", clean))
        if clean in _NAMED:
            return Rough(_NAMED[clean], 0.0, text)
        if (grouped := _GROUPED.fullmatch(clean)) and (
            grouped[2]
            or grouped[1] not in ",."
            or clean.count(grouped[1]) > 1
            or (grouped[1] == "," and point_is_decimal)
        ):
            clean = clean.replace(grouped[1], "")
        if not (match := _PLAIN.fullmatch(clean := clean.replace(",", "."))):
            return None
    value, place = float(clean), int(match[2] or 0) - len(match[1] or "")
    return Rough(value, float(f"5e{place - 1}") + 2 * math.ulp(value) if math.isfinite(value) else 0.0, text)
