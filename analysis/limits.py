"""The largest inputs accepted. Each is checked before memory is taken."""

from dataclasses import dataclass

from analysis.errors import InputError


@dataclass(frozen=True)
class Limit:
    """The most of one thing that a calculation takes."""

    what: str
    most: int

    def check(self, count: float) -> None:
        """Refuse a count above the limit."""
        if count > self.most:
            raise InputError(f"Too many {self.what}: {count:,.0f}. The limit is {self.most:,}.")


FILE_BYTES = Limit("bytes in one file", 100_000_000)
UNPACKED_BYTES = Limit("bytes in a workbook once unpacked", 200_000_000)
ROWS = Limit("rows in one file", 1_000_000)
COLUMNS = Limit("columns in one file", 1_000)
CELLS = Limit("cells in one file", 12_000_000)
TENORS = Limit("tenors in one curve", 2_000)
QUOTES = Limit("dates times tenors in a file of curves", 20_000_000)
YEARS = Limit("years to a payment in a file", 1_000)
RISK_ORDER = Limit("terms in the M-vector of a position", 20)
CASH_FLOWS = Limit("cash flows", 20_000_000)
BANK_CASH_FLOWS = Limit("cash flows in one bank", 500_000_000)
POSITION_CASH_FLOWS = Limit("cash flows in one position of a bank", 100_000)
HEDGE_SWAPS = Limit("terms of swap in one hedge", 200)
BONDS_IN_A_CURVE = Limit("bonds from which to build one curve", 2_000)
BONDS_ON_OFFER = Limit("bonds on offer", 10_000)
MATCHING_DATES = Limit("dates in a matching model", 5_000)
MATCHING_PAYMENTS = Limit("bond payments in a matching model", 1_000_000)
BANK_ENTRIES = Limit("assets, liabilities or limits in one bank", 500)
TREE_STEPS = Limit("tree steps", 10_000)
TREE_YEARS = Limit("years in one tree", 200)
LOAN_DATES = Limit("payments or calls in one callable loan", 20_000)
PATHS = Limit("simulated paths", 2_000_000)
HISTORY_MONTHS = Limit("months in a history of curves", 3_000)
SWEEP_RUNS = Limit("runs in one sweep", 200)
STUDENTS = Limit("students in one class list", 5_000)
SUBMISSION_BYTES = Limit("bytes in one student's submission", 25_000_000)
ZIPPED_FILES = Limit("files in one zip file of submissions", 20_000)
ZIPPED_BYTES = Limit("bytes in one zip file of submissions once unpacked", 2_000_000_000)
PAPER_BYTES = Limit("bytes in a paper's file", 500_000)
PAPER_CLAIMS = Limit("claims, or names under `let`, in one paper", 2_000)
PAPER_TEXT = Limit("characters in one text of a paper", 5_000)
PAPER_EXPRESSION = Limit("characters in one expression of a paper", 20_000)
PAPER_EXPRESSIONS = Limit("characters in all the expressions of a paper", 200_000)
PAPER_NUMBERS = Limit("numbers in one value of a paper", 50_000)
PAPER_TREE_STEPS = Limit("tree steps in a paper", 5_000)
PAPER_ROOTS = Limit("searches for a root at a time, one inside another", 1)
PAPER_VARIABLES = Limit("variables in a paper's linear programme", 500)
PAPER_CONSTRAINTS = Limit("constraints in a paper's linear programme", 500)
PAPER_MONTHS = Limit("months in a paper's mortgage pool", 600)
PAPER_SECONDS = Limit("estimated seconds of work in one paper", 10)
