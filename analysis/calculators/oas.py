"""The option-adjusted spread of a callable bond, and its risk at that spread."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from analysis.calculators.arguments import as_date, as_rate, as_years
from analysis.calculators.market import CurveFile, CurveSource, market_curve, required
from analysis.calculators.results import Result, gathering_notices, paths_among
from analysis.calculators.sections import Section
from analysis.errors import InputError
from analysis.files.options import Options
from analysis.files.tables.numerals import split_number, with_point
from analysis.valuation import (
    DEFAULT_CONVENTION,
    Instrument,
    InstrumentError,
    Rate,
    parse_32nds,
)
from analysis.valuation.checks import require_positive

if TYPE_CHECKING:
    from pandas import DataFrame

    from analysis.options import CallableLoan

When = float | str | datetime.date

_FACE = 100.0
_UNUSUAL_VOLATILITY = 0.05
_UNUSUAL_MEAN_REVERSION = 1
_USUAL_SPREADS = (-0.05, 0.25)
_DAYS_A_YEAR = 365
_FEW_DAYS = 7

# Two or more prices of 10 or over. Read as one number, 106,104 would be a call that never pays.
_PRICE_LIST = re.compile(r"\d{2,}(\.\d+)?\s*[,;/\s，、]\s*\d{2,}")
_DATE = re.compile(r"\d{4}[-/]\d")


@dataclass(frozen=True, eq=False, repr=False)
class OasResult(Result):
    """A callable bond's spread, the value of its option, and its risk. Prices are per 100.

    Attributes
    ----------
    oas : float
        The option-adjusted spread, as a continuously compounded decimal.
    model_price : float
        The bond's full price on the tree, with no spread.
    option_value : float
        The value of the same payments without the calls, less `model_price`.
    effective_duration, effective_convexity : float
        In years and years squared, from parallel shifts of the zero curve at a fixed spread.
    accrued, clean_price, full_price : float
        The interest earned since the last coupon, and the given price without and with it.
    shift : float
        The size of the shifts of the curve, as a decimal.
    market : str
        A line that describes the curve to which the tree was fitted.
    bond : CallableLoan
        The promised payments, the call times in years, and what is paid at each call.

    Examples
    --------
    With no volatility and a rate of zero, an 8% bond is called at the first chance:

    >>> from analysis.calculators import oas
    >>> result = oas(coupon=0.08, years=3, price=108, rate=0, mean_reversion=0, volatility=0)
    >>> round(result.model_price, 6), round(result.option_value, 6)
    (108.0, 16.0)
    """

    oas: float
    model_price: float
    option_value: float
    effective_duration: float
    effective_convexity: float
    accrued: float
    clean_price: float
    full_price: float
    shift: float
    market: str
    bond: "CallableLoan"

    def to_dict(self) -> dict[str, float]:
        """The measures by name, as the command gives them in JSON and CSV."""
        names = ["oas", "model_price", "option_value", "effective_duration", "effective_convexity"]
        names += ["accrued", "clean_price", "full_price"]
        return {name: getattr(self, name) for name in names}

    def to_frame(self) -> "DataFrame":
        """One row, with a column for each measure, so that results can be stacked."""
        import pandas as pd

        return pd.DataFrame([self.to_dict()])

    def explained_rows(self) -> list[dict[str, Any]]:
        """Each measure in words, with its value as it is usually quoted and a note on its unit."""
        shifted = f"at the OAS, for shifts of {1e4 * self.shift:g} bp"
        rows = [
            ("option-adjusted spread", 1e4 * self.oas, "bp, continuous"),
            ("model price", self.model_price, "at no spread"),
            ("option value", self.option_value, "at no spread"),
            ("effective duration", self.effective_duration, f"years, {shifted}"),
            ("effective convexity", self.effective_convexity, "years squared, likewise"),
        ]
        if self.accrued:
            rows += [
                ("accrued interest", self.accrued, "earned since the last coupon"),
                ("clean price", self.clean_price, "without accrued interest"),
                ("full price", self.full_price, "with it, as the model price is"),
            ]
        return [{"measure": name, "value": value, "note": note} for name, value, note in rows]

    def calls_in_words(self) -> str:
        """How many call dates there are, and when the first falls."""
        calls = self.bond.call_times
        return f"Call dates: {calls.size:,}, the first at {calls[0]:g} years"

    def _sections(self) -> list[str | Section]:
        return [
            f"Market: {self.market}\n{self.calls_in_words()}",
            Section.of_rows("The callable bond, per 100 of face", self.explained_rows()),
        ]


def oas(
    *,
    coupon: float | str,
    years: float | str | None = None,
    maturity: datetime.date | str | None = None,
    as_of: datetime.date | str | None = None,
    convention: str | None = None,
    frequency: int | None = None,
    calls: Mapping[Any, float | str] | None = None,
    first_call: When | None = None,
    call_price: float | str | None = None,
    price: float | str | None = None,
    clean_price: float | str | None = None,
    rate: Rate | float | str | None = None,
    compounding: float | str | None = None,
    curve: "CurveSource | None" = None,
    date: datetime.date | str | None = None,
    quote: str | None = None,
    mean_reversion: float,
    volatility: float | str,
    steps: int = 1440,
    shift: float | str = 0.005,
    **curve_file: Unpack[CurveFile],
) -> OasResult:
    r"""Find a callable bond's option-adjusted spread, and its risk at that spread.

    The short rate follows the Hull-White model, $dr = (\theta(t) - a r)\,dt + \sigma\,dW$, on a
    trinomial tree that is fitted to the market. The issuer calls the bond wherever that costs
    less than leaving it outstanding. The option-adjusted spread is the constant $s$ that, added
    to every rate in the tree, makes the bond's value $V$ equal to its full price: $V(s) = P$.

    Parameters
    ----------
    coupon : float or str
        The coupon a year, such as `0.055` or `"5.5%"`.
    years : float or str, optional
        The time to maturity. Give this or `maturity`.
    maturity, as_of : date or str, optional
        The maturity date and the settlement date.
    convention : str, optional
        The market's rules for coupons and accrued interest, as for `risk`. By default `icma`.
    frequency : int, optional
        The coupons a year. By default it is the convention's number.
    calls : dict, optional
        A call schedule, such as `{0.5: 106, "2030-06-15": 104}`. From each time in years, or each
        date, the bond can be called on every coupon date at that price per 100.
    first_call : float, str or date, optional
        For a bond with one call price, when calls begin. By default it is the next coupon date.
    call_price : float, default 100
        That one price, per 100 of face. The coupon of that date is paid on top of it.
    price, clean_price : float or str
        The price per 100 of face, with or without accrued interest. Give one of the two.
    rate, compounding, curve, date, quote, **curve_file : optional
        The market, as for `risk`: one flat rate such as `0.05`, or a yield curve.
    mean_reversion : float
        The speed $a$ at which the short rate is pulled back, a year. It may be 0.
    volatility : float or str
        The volatility $\sigma$, in rate points a year: `0.01` or `"1%"` is 100 basis points.
    steps : int, default 1440
        The number of equal steps in the tree, from today to maturity.
    shift : float or str, default 0.005
        How far the curve moves up and down for the effective duration and convexity.

    Returns
    -------
    OasResult
        The spread, the value of the option, and the effective duration and convexity.

    Raises
    ------
    InputError
        If an argument makes no sense.
    NoSolutionError
        If no spread within ±100% gives the price.

    Examples
    --------
    >>> from analysis.calculators import oas
    >>> result = oas(
    ...     coupon="8%", years=5.5, frequency=2, price=107,
    ...     calls={0.5: 106, 1.5: 104, 2.5: 102, 3.5: 100},
    ...     rate="2%", compounding="continuous",
    ...     mean_reversion=0.03, volatility="1%", steps=330,
    ... )
    >>> round(10_000 * result.oas, 2), round(result.model_price, 4)
    (293.78, 108.9055)
    """
    from analysis import options

    settlement, volatility, shift = as_date(as_of), as_rate(volatility), as_rate(shift)
    terms = _terms(as_rate(coupon), years, as_date(maturity), settlement, convention, frequency)
    full_price = _full_price(price, clean_price, terms.accrued)
    bond = _callable(terms, as_rate(coupon), settlement, calls or {}, first_call, call_price)
    life = float(bond.flows.times[-1])
    reading = Options(settlement, convention)
    with gathering_notices() as notices:
        market = required(
            market_curve(rate, compounding, curve, date, quote, reading, **curve_file)
        )
        notices += [*market.notices, *market.cautions(settlement, life)]
        if maturity is not None and convention is None:
            notices.append(
                f"No --convention was given, so the bond follows {DEFAULT_CONVENTION}. Interest "
                f"accrues by actual/actual, and the coupons a year are {terms.frequency:g}."
            )
        if price is not None:
            notices += _doubts_about_a_full_price(terms, bond, is_dated=maturity is not None)
        model = options.HullWhite(mean_reversion, volatility)
        tree = options.fit_tree(market.curve, model, life, steps)
        notices += _doubts_about_the_model(mean_reversion, volatility, steps, bond)
        spread = options.option_adjusted_spread(tree, bond, full_price)
        risk = options.callable_risk(tree, bond, spread, shift)
    if not _USUAL_SPREADS[0] <= spread <= _USUAL_SPREADS[1]:
        notices.append(
            f"A spread of {spread:.0%} is unusual. Check that the price and the call prices are "
            "per 100 of face, and that the rates are in the unit that you meant."
        )
    if shift < tree.lattice.spacing / 2:
        notices.append(
            f"The tree's rates lie {1e4 * tree.lattice.spacing:.0f} bp apart, which is far more "
            "than the shift, so the convexity is rough. Raise --steps or --shift."
        )
    return OasResult(
        oas=spread,
        model_price=options.callable_price(tree, bond),
        option_value=options.option_value(tree, bond),
        effective_duration=risk.duration,
        effective_convexity=risk.convexity,
        accrued=terms.accrued,
        clean_price=full_price - terms.accrued,
        full_price=full_price,
        shift=shift,
        market=market.description,
        bond=bond,
        notices=tuple(notices),
        inputs=paths_among(curve),
    )


def _terms(
    coupon: float,
    years: float | str | None,
    maturity: datetime.date | None,
    settlement: datetime.date | None,
    convention: str | None,
    frequency: int | None,
) -> Instrument:
    """The bond without its calls."""
    if (years is None) == (maturity is None):
        raise InputError(
            "Say when the bond matures in one way: --years 10, or --maturity DATE with --as-of."
        )
    if maturity is not None and settlement is None:
        raise InputError("A maturity date needs a settlement date. Add --as-of YYYY-MM-DD.")
    if maturity is None and settlement is not None:
        raise InputError("--as-of goes with --maturity. With --years, leave it out.")
    life = None if years is None else as_years(years)
    if life is not None and not life > 0:
        raise InputError(f"The bond's life must have a positive length, got {life:g} years.")
    try:
        return Instrument(
            coupon,
            years=life,
            maturity=maturity,
            settlement=settlement,
            frequency=frequency,
            convention=convention or DEFAULT_CONVENTION,
        )
    except InstrumentError as error:
        raise InputError(f"The bond {error.faults[0].reason}") from None


def _full_price(price: float | str | None, clean: float | str | None, accrued: float) -> float:
    if price is not None and clean is None:
        return _as_price("--price", price)
    if clean is not None and price is None:
        return _as_price("--clean-price", clean) + accrued
    raise InputError(
        "Give the bond's price in one way: --clean-price as it is quoted, or --price with the "
        "accrued interest included."
    )


def _as_price(flag: str, value: float | str) -> float:
    """A price per 100 of face, from a number, `"99.5"` or thirty-seconds such as `"99-16"`."""
    text = str(value).strip()
    try:
        if re.match(r"\d+[-:']\d", text):
            price = parse_32nds(text)
        else:
            sign, digits, exponent, unit = split_number(text)
            price = float(sign + with_point(digits, ".") + exponent + unit)
    except ValueError:
        raise InputError(f"{flag} takes a price such as 99.5 or 99-16, not {text!r}.") from None
    require_positive(price=price)
    return price


def _as_time(when: When, settlement: datetime.date | None) -> float:
    """The years until a call begins. A date is counted as the coupon dates are."""
    if not isinstance(when, datetime.date) and not _DATE.match(str(when)):
        return as_years(when)
    day = as_date(when if isinstance(when, datetime.date) else str(when))
    if day is None or settlement is None:
        raise InputError(
            f"The call date {day} needs a dated bond. Give --maturity and --as-of in place of "
            "--years, or give the call's time in years."
        )
    return (day - settlement).days / _DAYS_A_YEAR


def _callable(
    terms: Instrument,
    coupon_rate: float,
    settlement: datetime.date | None,
    calls: Mapping[Any, float | str],
    first_call: When | None,
    call_price: float | str | None,
) -> "CallableLoan":
    """The bond's payments, with what the issuer would pay on each date that it may call."""
    from analysis import options

    if call_price is not None and _PRICE_LIST.search(str(call_price)):
        raise InputError(
            f"--call-price takes one price, but {call_price} is a list. For a price that changes "
            "over time, repeat --call WHEN=PRICE, as in --call 0.5=106 --call 1.5=104."
        )
    start = None if first_call is None else _as_time(first_call, settlement)
    one_price = _FACE if call_price is None else _as_price("--call-price", call_price)
    if not calls and settlement is None:
        dates = options.coupon_dates(terms.years, terms.frequency, start or 0)
        return options.callable_bond(
            _FACE, coupon_rate, terms.years, terms.frequency, dates, one_price
        )
    schedule = {_as_time(k, settlement): _as_price("--call", v) for k, v in calls.items()}
    if len(schedule) < len(calls):
        raise InputError("Two of the --call prices begin at the same time. Keep one of them.")
    if not calls:
        schedule = {start or 0: one_price}
    elif call_price is not None or start not in (None, min(schedule)):
        raise InputError(
            "--call gives the whole call schedule, so --first-call and --call-price would "
            "contradict it. Leave them out, and give each price as --call WHEN=PRICE."
        )
    flows = terms.cash_flows()
    if coupon_rate == 0:
        # A zero-coupon bond can be called on the dates when it would otherwise pay a coupon.
        flows += 0 * terms.replace(coupon_rate=1).cash_flows()
    return options.with_call_schedule(flows, schedule)


def _doubts_about_a_full_price(
    terms: Instrument, bond: "CallableLoan", is_dated: bool
) -> list[str]:
    if is_dated and terms.accrued:
        return [
            f"--price is the full price, so it must include accrued interest of "
            f"{terms.accrued:.4f}. For a price as it is quoted, use --clean-price."
        ]
    days = _DAYS_A_YEAR * bond.flows.times[0]
    if days < min(_FEW_DAYS, _DAYS_A_YEAR / terms.frequency / 4) and terms.accrued:
        return [
            f"Counting back from maturity, a coupon falls due within days, in {days:.1f}, and the "
            "price must include it. If it has just been paid, round --years down to a whole "
            "number of coupon periods, or give --maturity and --as-of."
        ]
    return []


def _doubts_about_the_model(
    mean_reversion: float, volatility: float, steps: int, bond: "CallableLoan"
) -> list[str]:
    notices = []
    if volatility > _UNUSUAL_VOLATILITY:
        notices.append(
            "This volatility is unusually high. --volatility is in rate points a year, so a usual "
            "value is near 1%. It is not a share of the rate."
        )
    if mean_reversion > _UNUSUAL_MEAN_REVERSION:
        notices.append(
            "This mean reversion is unusually fast. --mean-reversion is a decimal, usually near "
            "0.05, and not a percentage."
        )
    if steps < bond.flows.times.size:
        notices.append(
            "The tree has fewer steps than coupons, so it decides on calls only roughly. "
            "Raise --steps."
        )
    return notices
