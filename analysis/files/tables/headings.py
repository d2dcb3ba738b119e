"""What a column's heading means: its role, its unit and its remarks."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from analysis.files.tables.numerals import plain

_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|【[^【】]*】")
_UNIT_WORDS = re.compile(
    r"in|pct|percent|per|cent|bps?|pa|p|a|y|m|years?|yrs?|months?|mths?|mos|weeks?|wks?|days?|"
    r"quarters?|usd|eur|gbp|cny|rmb|jpy|chf|cad|aud|hkd|年|月|个月|季度|天|日|元|次|百元|千元|万元|亿元|"
    r"thousands?|millions?|billions?|000s?|k|mn|mm|bn|full|dirty|100|continuous"
)
_CELL_OF_UNITS = re.compile(rf"{_UNIT_WORDS.pattern}|annum|of|par|face|yyyy|yy|dd|mmm?|decimal")


def heading_words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200])))


class Vocabulary:
    """The headings that can stand for each role in one kind of table, the best one first.

    Case, spaces, punctuation, remarks in brackets and units at the end make no difference.
    """

    def __init__(self, synonyms: Mapping[str, Iterable[str]]) -> None:
        self._roles = {
            "".join(heading_words(str(heading))): (role, rank)
            for role, headings in synonyms.items()
            for rank, heading in enumerate(headings)
        }
        self.meaning = lru_cache(maxsize=4096)(self._meaning)

    def _meaning(self, heading: str) -> tuple[str, int]:
        """A heading's role and its rank among the synonyms. An unknown heading has the role ''."""
        words = heading_words(_BRACKETS.sub(" ", unicodedata.normalize("NFKC", heading[:200])))
        while "".join(words) not in self._roles and words and _UNIT_WORDS.fullmatch(words[-1]):
            words.pop()
        return self._roles.get("".join(words), ("", 0))

    def role(self, heading: str) -> str:
        return self.meaning(heading)[0]

    def columns_by_role(self, header: list[str]) -> dict[str, list[int]]:
        """The columns that could play each role, the best named first."""
        found: dict[str, list[int]] = {}
        for column in sorted(range(len(header)), key=lambda each: self.meaning(header[each])[1]):
            found.setdefault(self.role(header[column]), []).append(column)
        return found


def is_unit(cell: str) -> bool:
    """Whether a cell holds a unit and nothing else, as `%`, `(years)` and `USD 000s` do."""
    words = heading_words(cell)
    if not words:
        return bool(re.search("[%‰$€£¥]", plain(cell)))
    return not cell[:1].isdigit() and all(map(_CELL_OF_UNITS.fullmatch, words))


def heading_unit(heading: str) -> str:
    """The unit of rates that a heading states, as a layout names it, or nothing."""
    text = " ".join(heading_words(heading))
    if "%" in plain(heading) or re.search(r"\b(pct|per ?cent)\b|百分", text):
        return "percent"
    return "per mille" if "‰" in heading else "bp" if re.search(r"\bbps?\b|基点", text) else ""


def unread_remark(heading: str) -> str:
    """Any words in a heading's brackets that are not units, and so change nothing."""
    words = heading_words(" ".join(_BRACKETS.findall(plain(heading[:200]))))
    return " ".join(word for word in words if not _UNIT_WORDS.fullmatch(word))
