"""How a file is read: the role and the unit of each column, and what decided them."""

import datetime
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from analysis.calculators.arguments import as_compounding
from analysis.calculators.doubts import doubts_about
from analysis.calculators.results import Result, paths_among
from analysis.calculators.sections import Section
from analysis.errors import InputError, NoSolutionError, unknown_name
from analysis.files.curves import reading as curves
from analysis.files.curves.cells import Cells
from analysis.files.layout import DECIDERS, FILE, GUESS, LAYOUT, Decision, Layout
from analysis.files.layout_file import layout_text
from analysis.files.options import Options, as_date, flag
from analysis.files.positions import reading as positions
from analysis.files.positions.coupons import stated_coupons
from analysis.files.positions.habits import HOLDS
from analysis.files.positions.prices import quotes_in
from analysis.files.positions.rows import Rows
from analysis.files.positions.terms import frequencies_in
from analysis.files.tables.reading import Source
from analysis.files.tables.table import Table
from analysis.writing import write_atomically

if TYPE_CHECKING:
    from pandas import DataFrame

_FIRST_ROWS = 3
_UNDECIDED = "undecided"


@dataclass(frozen=True)
class ColumnReading:
    """One column of a file, as it is read.

    Attributes
    ----------
    heading : str
        The heading in the file.
    role : str or None
        What the column is read as, or None if it is not used.
    unit : str or None
        The unit of its bare numbers, or the order of its dates.
    decided_by : str
        `"flag"`, `"layout"` or `"publisher"` if one of them said anything about the column.
        Otherwise `"file"` if its own words settled everything, and `"guess"` if they did not.
    values : list
        Its first cells as they are read. Rates are decimals, and times are years.
    keys : dict
        For each key of the column's layout, its `value` and who it was `decided_by`.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.calculators import inspect
    >>> column = inspect(pd.DataFrame({"term (months)": [18], "amount": [100]})).columns[0]
    >>> column.role, column.unit, column.decided_by, column.values
    ('time', 'months', 'file', [1.5])
    """

    heading: str
    role: str | None
    unit: str | None
    decided_by: str
    values: list[Any]
    keys: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class InspectResult(Result):
    """What was decided about a file, and what still stands in the way of reading it.

    Attributes
    ----------
    kind : str
        What the table holds, which is `"bonds"`, `"cash flows"` or `"curve"`.
    columns : list of ColumnReading
        Every column of the table, in its order.
    layout : Layout
        All the decisions. `save` writes them to a file.
    problems : list of str
        The questions that are still open, and any other reason for which the file is refused.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.calculators import inspect
    >>> result = inspect(pd.DataFrame({"face": [100], "coupon": [0.5], "years": [2]}))
    >>> result.undecided
    [{'role': 'coupon', 'key': 'unit'}]
    """

    kind: str
    columns: list[ColumnReading]
    layout: Layout
    problems: list[str]

    @property
    def settings(self) -> dict[str, dict[str, Any]]:
        """The decisions about the whole file, each with its `value` and who it was `decided_by`."""
        hidden = ("format", "recognise", "complete")
        return {key: each for key, each in _keys(self.layout, "").items() if key not in hidden}

    @property
    def undecided(self) -> list[dict[str, str | None]]:
        """The `role` and the `key` of each thing that nobody could decide."""
        return [{"role": role or None, "key": key} for role, key in self.layout.questions]

    def save(self, path: str | Path) -> None:
        """Write the layout as a file. Under it nothing is guessed, once nothing is undecided."""
        write_atomically(Path(path), layout_text(self.layout), self.inputs)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--format json` prints it."""
        columns = [asdict(column) for column in self.columns]
        others = {name: getattr(self, name) for name in ("settings", "undecided", "problems")}
        return {"kind": self.kind, "columns": columns, **others}

    def to_frame(self) -> "DataFrame":
        """One row for each column of the file."""
        import pandas as pd

        return pd.DataFrame(self.column_rows())

    def column_rows(self) -> list[dict[str, Any]]:
        """The rows of `to_frame`, as dictionaries."""
        return [
            {name: getattr(column, name) for name in ("heading", "role", "unit", "decided_by")}
            | {"values": " | ".join(map(_in_words, column.values))}
            for column in self.columns
        ]

    def _sections(self) -> list[str | Section]:
        columns = [
            {
                "heading": column.heading,
                "role": _role(column),
                "unit": column.unit or "",
                "decided by": _deciders(column),
                "first values, as read": row["values"],
            }
            for column, row in zip(self.columns, self.column_rows(), strict=True)
        ]
        parts: list[str | Section] = [f"Read as: {self.kind}", Section.of_rows("Columns", columns)]
        if settings := [
            {"key": key, "value": _in_words(each["value"]), "decided by": each["decided_by"]}
            for key, each in self.settings.items()
        ]:
            parts.append(Section.of_rows("The whole file", settings))
        if not self.problems:
            return [*parts, "Nothing is undecided, and the file can be read."]
        return [*parts, "\n".join(["Still to be settled:", *(f"- {p}" for p in self.problems)])]


def inspect(
    source: Source,
    *,
    kind: str | None = None,
    as_of: datetime.date | str | None = None,
    convention: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    prices: str | None = None,
    skip_unsupported: bool = False,
    encoding: str | None = None,
    layout: str | Path | None = None,
    save: str | Path | None = None,
    date: datetime.date | str | None = None,
    quote: str | None = None,
    compounding: float | str | None = None,
    unit: str | None = None,
    tenor_unit: str | None = None,
    series: str | None = None,
) -> InspectResult:
    """Show how a file is read, even one that is refused, and save that as a layout.

    Parameters
    ----------
    source : path or DataFrame
        The table. No market is needed.
    kind : {"positions", "curve"}, optional
        What to read the file as. It is `--as` on the command line. By default the table decides.
    as_of, convention, columns, sheet, prices, skip_unsupported, encoding, layout : optional
        How to read the table, as for `risk`.
    save : path, optional
        Write the layout to this file, for `layout=` to read.
    date, quote, compounding, unit, tenor_unit, series : optional
        How to read a table of rates, as for `curve`.

    Returns
    -------
    InspectResult
        Each column's role, unit and first values, who decided them, and what is still open.

    Raises
    ------
    InputError
        If the file holds no table at all, or the layout has a fault.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.calculators import inspect
    >>> bonds = pd.DataFrame({"coupon": [1.5], "years": [5], "yield": [0.2]})
    >>> inspect(bonds).to_frame().loc[2].tolist()
    ['yield', 'yield', 'percent', 'guess', '0.002']
    """
    options = Options(
        as_date(as_of), convention, columns, sheet, prices, skip_unsupported, encoding, layout
    )
    options = replace(options, date=as_date(date), compounding=as_compounding(compounding))
    options = replace(options, quote=quote, unit=unit, tenor_unit=tenor_unit, series=series)
    if kind and kind not in _INSPECTORS:
        raise unknown_name("kind of file", kind, _INSPECTORS)
    of_a_curve = [name for name in ("date", *curves.OF_RATES) if vars(options)[name]]
    if kind == "positions" and of_a_curve:
        raise InputError(
            f"{flag(of_a_curve[0])} describes a curve, and not positions. Leave it out."
        )
    if of_a_curve or curves.kind_named(options) == "curve":
        kind = kind or "curve"
    result = (_INSPECTORS[kind] if kind else _inspect_either)(source, options)
    result = replace(result, inputs=paths_among(source, layout))
    if save is None:
        return result
    result.save(save)
    return replace(result, notices=(*result.notices, f"Wrote {save}."))


def _inspect_positions(source: Source, options: Options) -> InspectResult:
    rows = positions.decide(*positions.find_table(source, options, anyhow=True), options)
    problems = [str(question) for question in rows.layout.questions.values()]
    try:
        positions.apply(rows, options).check_prices()
    except (InputError, NoSolutionError) as error:
        problems.append(str(error))
    first = rows.quietly().without(np.arange(len(rows)) >= _FIRST_ROWS)
    roles = {column: role for role, column in reversed(rows.roles.items())}
    columns = [
        column_reading(first.table, column, rows.layout, role, lambda role: _values(first, role))
        for column, role in enumerate(map(roles.get, range(len(rows.table.header))))
    ]
    return InspectResult(
        "bonds" if rows.are_bonds else "cash flows",
        columns,
        rows.layout,
        list(dict.fromkeys(problems)),
        notices=tuple(dict.fromkeys(rows.table.notices)),
    )


def _inspect_curve(source: Source, options: Options) -> InspectResult:
    table, given = curves.find_table(source, options, anyhow=True)
    if given is None:  # a price list has the layout of positions
        return _inspect_positions(source, replace(options, as_of=options.date or options.as_of))
    return _inspect_rates(curves.decide(table, given, options), options)


def _inspect_rates(cells: Cells, options: Options) -> InspectResult:
    table, layout = cells.table, cells.layout
    problems, notices = [str(question) for question in layout.questions.values()], table.notices
    try:
        quotes = curves.apply(cells, options)
        notices = [*quotes.notices, *doubts_about(quotes)]
    except (InputError, NoSolutionError) as error:
        problems.append(str(error))
    first = replace(table, notices=[]).without(range(_FIRST_ROWS, len(table)))
    shown, roles = replace(cells, table=first), {at: role for role, at in cells.roles.items()}
    tenors = list((layout.get("tenors") or {}).values()) if layout.get("across") else []

    def reading(column: int) -> ColumnReading:
        def values(role: str) -> np.ndarray:
            if layout.obstacle or role not in ("date", "years", "rate", "discount"):
                return np.array(first.columns[column])
            if column in cells.quoted:
                return shown.values[:, cells.quoted.index(column)]
            return (shown.days().astype(str) if role == "date" else shown.years())[:, 0]

        if column not in cells.quoted:
            return column_reading(first, column, layout, roles.get(column), values)
        # Where the rates run across, each column is shown as if it had a line of its own.
        role, place, own = roles.get(column, "rate"), cells.quoted.index(column), {}
        if layout.get("across"):
            own[role, "heading"] = Decision(table.header[column], layout.by("across") or FILE)
        if tenors:
            own[role, "tenor"] = Decision(tenors[place], layout.by("tenors") or FILE)
        whole = Layout({**layout.decisions, **own}, layout.questions)
        return column_reading(first, column, whole, role, values)

    columns = [reading(column) for column in range(len(table.header))]
    problems, told = list(dict.fromkeys(problems)), tuple(dict.fromkeys(notices))
    return InspectResult("curve", columns, layout, problems, notices=told)


def _inspect_either(source: Source, options: Options) -> InspectResult:
    """Positions if they can be read. Otherwise a curve, if the table is more like one."""
    try:
        held = _inspect_positions(source, options)
    except InputError:
        with suppress(InputError):
            return _inspect_curve(source, options)
        raise
    with suppress(InputError):
        table, given = curves.find_table(source, options) if held.problems else (None, None)
        if table and given:
            rates = _inspect_rates(curves.decide(table, given, options), options)
            if held.layout.obstacle or not rates.problems:
                return rates
    return held


_INSPECTORS = {"positions": _inspect_positions, "curve": _inspect_curve}


def _values(rows: Rows, role: str) -> np.ndarray:
    holds = HOLDS[role]
    if role == "coupon":
        return stated_coupons(rows)[0]
    if holds in ("rate", "spread", "share"):
        return rows.rates(role)
    if holds.startswith("date"):
        days = rows.days(role, 1950 if holds == "date" else 1990)
        return np.where(np.isnat(days), "", days.astype(str))
    if holds == "price":
        return quotes_in(rows, role, rows.filled(role))[0]
    if holds == "frequency":
        return frequencies_in(rows, role)
    if holds == "time":
        return rows.times(role)
    return np.array(rows.cells(role)) if holds in ("words", "currency") else rows.figures(role)


def column_reading(
    table: Table, column: int, layout: Layout, role: str | None, read: Callable[[str], np.ndarray]
) -> ColumnReading:
    """How a column of a short table is read. A cell that `read` makes nothing of stays text."""
    heading, cells = table.header[column], table.columns[column]
    if role is None:
        return ColumnReading(heading, None, None, LAYOUT if layout.get("complete") else FILE, cells)
    try:
        found = read(role).tolist()
    except InputError:
        found = cells
    values = [each if each == each != "" else text for each, text in zip(found, cells, strict=True)]
    keys = _keys(layout, role)
    deciders = sorted((each["decided_by"] or GUESS for each in keys.values()), key=DECIDERS.index)
    unit = keys.get("dates") or keys.get("unit") or {"value": None}
    decided_by = deciders[-1] if deciders[0] == FILE else deciders[0]
    return ColumnReading(heading, role, unit["value"], decided_by, values, keys)


def _keys(layout: Layout, role: str) -> dict[str, dict[str, Any]]:
    decided = {key: (each.value, each.by) for key, each in layout.decisions.items()}
    every = decided | dict.fromkeys(layout.questions, (None, None))
    return {k: {"value": v, "decided_by": by} for (r, k), (v, by) in every.items() if r == role}


def _role(column: ColumnReading) -> str:
    if tenor := column.keys.get("tenor"):
        return f"{column.role} at {tenor['value']}"
    return column.role or "(not used)"


def _deciders(column: ColumnReading) -> str:
    """Who gave the role, and then each other key that someone else decided."""
    by = {key: each["decided_by"] or _UNDECIDED for key, each in column.keys.items()}
    first = by.pop("heading", "")
    return "; ".join([first, *(f"{key}: {each}" for key, each in by.items() if each != first)])


def _in_words(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    text = (
        f"{value:.12g}" if isinstance(value, float) else str(_UNDECIDED if value is None else value)
    )
    return text if len(text) <= 30 else f"{text[:27]}..."
