"""Zero rates from quoted yields or from bond prices, and Svensson's curve through them."""

import datetime
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from analysis.calculators.arguments import as_compounding, as_date
from analysis.calculators.doubts import doubts_about
from analysis.calculators.results import Result, gathering_notices, paths_among
from analysis.calculators.sections import Section
from analysis.errors import InputError
from analysis.files import CurveQuotes, read_curve
from analysis.files.tables.reading import Source, source_name
from analysis.valuation import SvenssonCurve, SvenssonFit, ZeroCurve, fit_svensson
from analysis.valuation.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_HEADINGS = {
    "years": "years",
    "quoted": "quoted",
    "rate": "continuous zero",
    "discount": "discount",
    "svensson": "Svensson",
}


@dataclass(frozen=True, eq=False, repr=False)
class CurveResult(Result):
    """The zero curve that a file's rates or bond prices imply.

    Attributes
    ----------
    quotes : CurveQuotes
        The rates as the file gives them, and how they were read.
    curve : ZeroCurve
        The continuously compounded zero rates, with straight lines between their tenors.
    svensson : SvenssonFit or None
        Svensson's smooth curve, if there are enough tenors for one. Its `rmse` is a decimal: the
        error in the zero rates or, if it was fitted to prices, in the yields of the bonds.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.calculators import curve
    >>> bills = pd.DataFrame({"coupon": [0, 0], "years": [1, 1], "clean price": [95.1, 94.9]})
    >>> curve(bills).bonds()["price_error"].round(2).tolist()
    [-0.1, 0.1]
    """

    quotes: CurveQuotes
    curve: ZeroCurve
    svensson: SvenssonFit | None

    def columns(self) -> dict[str, Floats]:
        """The columns of `to_frame`, as arrays."""
        years = self.curve.years
        columns = {"years": years, "rate": self.curve.rates}
        if self.quotes.fit is None:
            columns["quoted"] = self.quotes.rates
        columns["discount"] = self.curve.discount(years)
        if self.svensson:
            columns["svensson"] = self.svensson.curve.zero_rate(years)
        return columns

    def to_frame(self) -> "DataFrame":
        """One row for each tenor: its zero rate, quote, discount factor and fitted rate."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def bond_columns(self) -> dict[str, np.ndarray]:
        """The columns of `bonds`, as arrays."""
        if self.quotes.fit is None:
            raise InputError("This curve was read from rates, so there are no bonds to list.")
        return {"name": np.array(self.quotes.names, dtype=object), **self.quotes.fit.columns()}

    def bonds(self) -> "DataFrame":
        """One row for each bond of a price list: its clean price and yield beside the curve's."""
        import pandas as pd

        return pd.DataFrame(self.bond_columns())

    def _sections(self) -> list[str | Section]:
        columns = self.columns()
        tenors = {heading: columns[key] for key, heading in _HEADINGS.items() if key in columns}
        formats = dict.fromkeys(tenors, ".4%") | {"years": ".4g", "discount": ".6f"}
        parts: list[str | Section] = [
            f"Market: {self.quotes.description}",
            Section("Zero rates", tenors, formats),
        ]
        if fit := self.svensson:
            title = f"Svensson's curve, with a root mean squared error of {1e4 * fit.rmse:.2f} bp"
            row = asdict(fit.curve)
            parts.append(Section.of_rows(title, [row], formats=dict.fromkeys(row, ".6f")))
        if self.quotes.fit:
            parts.append(self._bond_section())
        return parts

    def _bond_section(self) -> Section:
        bonds = self.bond_columns()
        names = zip(bonds["name"], bonds["used"], strict=True)
        return Section(
            "Each bond on the curve. An error is the curve's figure less the quoted one",
            {
                "name": [name if used else f"{name} (not fitted)" for name, used in names],
                "years": bonds["years"],
                "clean price": bonds["price"],
                "on the curve": bonds["model_price"],
                "price error": bonds["price_error"],
                "yield": bonds["yield"],
                "yield error (bp)": 1e4 * bonds["yield_error"],
            },
            {"years": ".3f", "yield": ".4%", "yield error (bp)": ".2f"},
        )

    def _picture(self) -> tuple["Figure", str]:
        from analysis.calculators.curve_picture import curve_picture

        quoted = "the yields of the bonds" if self.quotes.fit else "the quoted rates"
        alt = f"The zero curve against {quoted}, from {self.quotes.description}."
        return curve_picture(self.quotes, self.curve, self.svensson), alt


def curve(
    source: Source,
    *,
    date: datetime.date | str | None = None,
    quote: str | None = None,
    compounding: float | str | None = None,
    unit: str | None = None,
    tenor_unit: str | None = None,
    series: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    as_of: datetime.date | str | None = None,
    convention: str | None = None,
    prices: str | None = None,
    skip_unsupported: bool = False,
    method: str | None = None,
    layout: str | Path | None = None,
) -> CurveResult:
    """Turn quoted yields or bond prices into zero rates, and fit Svensson's curve.

    Parameters
    ----------
    source : path or DataFrame
        A table with the columns `years, rate`, a publisher's download, or a list of bond prices.
    date : date or str, optional
        The date of the curve, in a file that holds many. By default it is the latest.
    quote : {"par", "zero"}, optional
        What the rates are, where the file does not say.
    compounding : float or "continuous", optional
        How many times a year the rates compound, where the file does not say.
    unit : {"percent", "decimal", "bp"}, optional
        The unit of the rates, where the file does not say.
    tenor_unit : {"years", "months", "days"}, optional
        The unit of the tenors, where the file does not say.
    series : str, optional
        A word or a code from the name of the curve that is wanted, in a file of several.
    columns : dict, optional
        The heading for each role that the reader cannot find, such as `{"price": "ASKED"}`.
    sheet : str, optional
        The sheet of a workbook.
    encoding : str, optional
        The encoding of a text file, such as `"cp932"`, if the guess is wrong.
    as_of : date or str, optional
        The settlement date of a price list, or the day from which maturity dates are counted.
    convention : str, optional
        The market whose rules the bonds of a price list follow, such as `"us-treasury"`.
    prices : {"decimal", "32nds"}, optional
        How a price such as 106.272 is read.
    skip_unsupported : bool
        Whether to leave out the bonds that cannot be valued, and name them in a notice.
    method : {"bootstrap", "svensson"}, optional
        How to build the curve of a price list. By default a short list is bootstrapped, and a long
        one is fitted.
    layout : path, optional
        A layout file, which says what each column holds. `inspect` can save one.

    Returns
    -------
    CurveResult
        The zero curve, Svensson's curve, and for a price list the error of each bond.

    Examples
    --------
    >>> from analysis import paths
    >>> from analysis.calculators import curve
    >>> result = curve(paths.DATA / "examples" / "curve.csv")
    >>> result.to_frame().loc[0, ["years", "quoted"]].tolist()
    [0.25, 0.029]
    """
    with gathering_notices() as notices:
        quotes = read_curve(
            source,
            as_date(date),
            quote,
            as_compounding(compounding),
            unit=unit,
            tenor_unit=tenor_unit,
            series=series,
            columns=columns,
            sheet=sheet,
            encoding=encoding,
            as_of=as_date(as_of),
            convention=convention,
            prices=prices,
            skip_unsupported=skip_unsupported,
            method=method,
            layout=layout,
        )
        notices += [*quotes.notices, f"{source_name(source)}: {quotes.reading}"]
        notices += doubts_about(quotes)
        if convention and not quotes.fit:
            notices.append("The file quotes rates and not bonds, so --convention is not used.")
        if as_of and quotes.date and quotes.date != as_date(as_of) and not date:
            notices.append(f"The curve is that of {quotes.date}. To choose a day, pass --date.")
        zeros = quotes.curve
        fit = _svensson(quotes, notices)
    return CurveResult(
        quotes, zeros, fit, notices=tuple(notices), inputs=paths_among(source, layout)
    )


def _svensson(quotes: CurveQuotes, notices: list[str]) -> SvenssonFit | None:
    if quotes.fit and isinstance(quotes.fit.curve, SvenssonCurve):
        return SvenssonFit(quotes.fit.curve, quotes.fit.rmse)
    try:
        return fit_svensson(*quotes.zero_points())
    except InputError as error:
        notices.append(f"There is no smooth curve, only the zero rates. {error}")
        return None
