"""Rows that are not data: comments and footnotes."""

import re

from analysis.files.tables.numerals import plain
from analysis.files.tables.table import Table, quoted

_NOTE = re.compile(
    r"[#*`※]|//|-+$|(data )?sources?\b|notes?\s*\d?:|注[\d:]|备注|说明|(数据|资料)?来源|"
    r"(制表|填表|填报|复核|审核|负责|单位)\w*:|"
    r"(generated|exported|printed|prepared|downloaded|end of|page|copyright)\b|(\S+ ){4}"
)


def without_notes(table: Table) -> Table:
    """The table less its comments and footnotes: rows that hold remarks and nothing else."""
    notes = {}
    last = table.where(
        -1, lambda text: not text or (not text[-1].isdigit() and _NOTE.match(plain(text)))
    )
    for row in last.nonzero()[0].tolist():
        if all(_NOTE.match(plain(cells[row])) for cells in table.columns if cells[row]):
            notes[row] = next(filter(None, table.row(row)))
    if notes:
        row, text = next(iter(notes.items()))
        more = f", and {len(notes) - 1} more" if len(notes) > 1 else ""
        table.notice(f"Skipped the note {quoted(text)}{more}.", row)
    return table.without(list(notes))
