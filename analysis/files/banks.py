"""A bank's positions from a file, with what it assumes about its customers."""

import csv
from pathlib import Path
from typing import Any

from analysis.portfolios.banks.banking_book import BankingBook

_WORDS = ("name", "side", "repayment", "deposit class", "direction")


def read_bank(source: str | Path) -> BankingBook:
    """Read a CSV file with the headings of `examples/bank.csv`."""
    with Path(source).open(encoding="utf-8", newline="") as file:
        rows = [
            dict(_term(*cell) for cell in row.items() if cell[1]) for row in csv.DictReader(file)
        ]
    return BankingBook.of_rows(rows)


def _term(heading: str, text: str) -> tuple[str, Any]:
    term = "coupon_rate" if heading == "coupon" else heading.replace(" ", "_")
    if heading in _WORDS:
        return term, text
    return term, float(text[:-1]) / 100 if text.endswith("%") else float(text)
