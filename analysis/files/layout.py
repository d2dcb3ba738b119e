"""A layout: all that has been decided about how to read one file, and who decided each thing.

Every decision has a key, such as `convention`, or a role and a key, such as the `unit` of the
`coupon`. The first to decide a key settles it, and the order is that of `DECIDERS`.
"""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any

from analysis.errors import InputError, unknown_name
from analysis.files.options import flag
from analysis.files.tables import dates
from analysis.files.tables.headings import heading_words
from analysis.files.tables.numerals import plain
from analysis.files.tables.table import Table, listed, quoted

DECIDERS = FLAG, LAYOUT, PUBLISHER, FILE, GUESS = "flag", "layout", "publisher", "file", "guess"

Key = tuple[str, str]  # a role, which is empty for a setting of the whole file, and a name
# The words that a key takes, or a function that reads its text, or `list` or `dict` of texts.
Values = Collection[str] | Callable[[str], Any] | type


@dataclass(frozen=True)
class Form:
    """What the layout of one kind of table may say, beside the keys that every layout has.

    `roles` holds the keys of each role's column. A role that is given displaces its `rivals`.
    """

    settings: Mapping[str, Values]
    roles: Mapping[str, Mapping[str, Values]]
    synonym: Callable[[str], str] = str
    rivals: Mapping[str, Collection[str]] = field(default_factory=dict)

    def role(self, given: str) -> str:
        """A role in its usual spelling."""
        word = in_words(given)
        if (role := word if word in self.roles else self.synonym(word)) not in self.roles:
            raise unknown_name("role", word, self.roles)
        return role

    def knows(self, given: str) -> bool:
        with suppress(InputError):
            return bool(self.role(given))
        return False


@dataclass(frozen=True)
class Decision:
    """A value and who chose it. `place` is its line in a layout file, if it came from one."""

    value: Any
    by: str
    place: str = ""


@dataclass(frozen=True)
class Layout:
    """The decisions, and a question for the user about each key that nobody could decide."""

    decisions: Mapping[Key, Decision] = field(default_factory=dict)
    questions: Mapping[Key, InputError] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("decisions", "questions"):
            object.__setattr__(self, name, MappingProxyType(dict(getattr(self, name))))

    @classmethod
    def of_flags(cls, form: Form, columns: Mapping[str, str] | None, **settings: Any) -> "Layout":
        """What the options say. A setting that is None or False was not given."""
        given = {
            (form.role(role), "heading"): text.strip() for role, text in (columns or {}).items()
        }
        given |= {("", name.replace("_", " ")): each for name, each in settings.items() if each}
        for (_, name), value in given.items():
            if isinstance(words := form.settings.get(name), Collection) and value not in words:
                raise unknown_name(name, str(value), words)
        return cls({key: Decision(value, FLAG) for key, value in given.items()})

    def get(self, name: str, role: str = "") -> Any:
        """The value of a key, or None."""
        return found.value if (found := self.decisions.get((role, name))) else None

    def need(self, name: str, role: str = "") -> Any:
        """The same, but a key that is in question stops the reader."""
        if (role, name) in self.questions:
            raise self.questions[role, name]
        return self.get(name, role)

    def by(self, name: str, role: str = "") -> str | None:
        return found.by if (found := self.decisions.get((role, name))) else None

    def signs(self, name: str) -> tuple[str, ...]:
        """One of the lists by which a publisher's files are recognised."""
        return (self.get("recognise") or {}).get(name, ())

    @property
    def headings(self) -> dict[str, str]:
        """The heading of each role. That of a role which is turned off is empty."""
        return {role: d.value for (role, name), d in self.decisions.items() if name == "heading"}

    @property
    def obstacle(self) -> InputError | None:
        """The first question that must be answered before any row can be read."""
        return next((each for (_, name), each in self.questions.items() if name == "heading"), None)

    def over(self, other: "Layout", form: Form) -> "Layout":
        """This layout, and whatever `other` adds to it without contradicting it."""
        own = self.headings
        taken = {plain(heading) for heading in own.values() if heading}
        displaced = {rival for role in own if own[role] for rival in form.rivals.get(role, ())}
        displaced |= own.keys()
        lost = {
            role
            for role, heading in other.headings.items()
            if plain(own.get(role, "\n")) != plain(heading)
            and (role in displaced or plain(heading) in taken)
        }
        kept = {key: each for key, each in other.decisions.items() if key[0] not in lost}
        return Layout(kept | dict(self.decisions))

    def columns(self, table: Table) -> dict[str, int]:
        """The column of each role that has one."""
        return {
            role: self.column(table, heading, (role, "heading"))
            for role, heading in self.headings.items()
            if heading
        }

    def column(self, table: Table, heading: str, key: Key) -> int:
        if (column := column_called(table.header, heading)) is None:
            headings = listed(filter(None, table.header), 30)
            raise InputError(
                f"{self.decisions[key].place or table.source}: You asked for the column "
                f"{quoted(heading)}, which is not among {headings}."
            )
        return column

    def edited(self, table: Table) -> Table:
        """The table with each cell as its column's keys `before` and `means` say to take it."""
        for role, column in self.columns(table).items():
            end, means = self.get("before", role), self.get("means", role) or {}
            if end or means:
                cut = (t.rsplit(end, 1)[0].strip() if end else t for t in table.columns[column])
                table = table.with_column(column, [means.get(text, text) for text in cut])
        return table

    def kept(self, table: Table) -> Table:
        """The rows that `keep` asks for."""
        for heading, values in (self.get("keep") or {}).items():
            column, wanted = self.column(table, heading, ("", "keep")), set(map(_code, values))
            keep = table.where(column, lambda text: _code(text) in wanted)  # noqa: B023
            if not keep.any():
                raise InputError(
                    f"{self.decisions['', 'keep'].place}: No row has one of these values under "
                    f"{quoted(heading)}. It has {listed(dict.fromkeys(table.columns[column]))}."
                )
            if not keep.all():
                message = f"The layout keeps {keep.sum():,} of {len(table):,} rows by this column."
                table.notice(message, column=column)
            table = table.without((~keep).nonzero()[0].tolist())
        return table


class Draft:
    """A layout while it is being decided. Nothing that is done here overrules what was given."""

    def __init__(self, table: Table, given: Layout) -> None:
        self.table, self.layout = table, given

    def is_open(self, name: str, role: str = "") -> bool:
        return (role, name) not in (*self.layout.decisions, *self.layout.questions)

    def decide(self, name: str, role: str, value: Any, by: str, notice: str = "") -> None:
        """Settle a key if it is still open, and tell the user of it if there is a `notice`."""
        if self.is_open(name, role):
            decisions = {**self.layout.decisions, (role, name): Decision(value, by)}
            self.layout = replace(self.layout, decisions=decisions)
            if notice:
                self.table.notice(notice, column=self.layout.columns(self.table).get(role))

    def drop(self, role: str) -> bool:
        """Take back a role that no one gave, and say whether that was done."""
        if self.layout.by("heading", role) not in (FILE, GUESS):
            return False
        kept = {key: each for key, each in self.layout.decisions.items() if key[0] != role}
        self.layout = Layout(kept, {k: v for k, v in self.layout.questions.items() if k[0] != role})
        return True

    def assign(self, role: str, column: int, by: str) -> None:
        """Give a role to a column."""
        self.decide("heading", role, heading_of(self.table.header, column), by)

    def decide_dates(
        self, role: str, cells: list[str], usual: str, by: str, mend: str = ""
    ) -> None:
        """01/02/2024 is settled by a date such as 31/01/2024, or else by the `usual` order."""
        proofs, doubts = dates.orders_shown(cells)
        if len(proofs) > 1:
            day, month = quoted(proofs["day"]), quoted(proofs["month"])
            question = f"{day} and {month} put day and month in different orders. Use one order."
            self.ask("dates", role, question)
        elif proofs or not doubts:
            self.decide("dates", role, f"{min(proofs)} first" if proofs else dates.EVIDENT, FILE)
        elif order := (likely := dates.likely_order(doubts)) or usual:
            notice = f"Read {quoted(doubts[0])} and the rest with the {order} first."
            self.decide("dates", role, f"{order} first", GUESS if likely else by, notice)
        else:
            question = (
                f"The day and month of {quoted(doubts[0])} could be swapped, and no other date "
                f"tells which is first. {mend}"
            )
            self.ask("dates", role, question.strip(), "day first")

    def ask(self, name: str, role: str, question: str, answer: str = "") -> None:
        """Leave a key undecided. Whoever needs it will stop, and show a line that answers."""
        if self.is_open(name, role):
            line = f"columns: {{{role}: {{{name}: {answer}}}}}" if role else f"{name}: {answer}"
            if answer:
                question += f" To answer, save a line such as `{line}` in a file, and pass "
                question += f"{flag('layout', 'FILE')}."
            error = self.table.error(question, column=self.layout.columns(self.table).get(role))
            questions = {**self.layout.questions, (role, name): error}
            self.layout = replace(self.layout, questions=questions)


def in_words(key: str) -> str:
    """A key or a role as a layout spells it, in lower case and with single spaces."""
    return re.sub(r"[\s_-]+", " ", key).strip().lower()


def column_called(header: list[str], heading: str) -> int | None:
    """The column under a heading. `Yield#2` is the second called Yield, and `#7` the seventh."""
    for spelling in (str, plain, heading_words):
        if (wanted := spelling(heading)) and wanted in (spelt := list(map(spelling, header))):
            return spelt.index(wanted)
    if numbered := re.fullmatch(r"(.*?) ?#([1-9]\d{0,3})", heading):
        name = heading_words(numbered[1])
        alike = [i for i, each in enumerate(header) if not name or heading_words(each) == name]
        with suppress(IndexError):
            return alike[int(numbered[2]) - 1]
    return None


def heading_of(header: list[str], column: int) -> str:
    """What `column_called` takes to find this column."""
    heading, name = header[column], heading_words(header[column])
    if heading and header.index(heading) == column:
        return heading
    count = sum(not name or heading_words(each) == name for each in header[: column + 1])
    return f"{heading if name else ''}#{count}"


def _code(text: str) -> str:
    """A cell as `keep` compares it. A spreadsheet may save the code 2 as 2.0 or as 02."""
    return re.sub(r"^0*(\d+)(\.0*)?$", r"\1", plain(text))
