"""Many bonds, bills, loans, deposits and swaps at once."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from analysis.errors import InputError
from analysis.valuation.arrays import Dates, Flags, Floats, Indices
from analysis.valuation.book import Book
from analysis.valuation.curves import Curve
from analysis.valuation.instruments.conventions import DEFAULT_CONVENTION
from analysis.valuation.instruments.discounting import Discounter, YieldRule
from analysis.valuation.instruments.faults import Fault, NoYieldError, refuse
from analysis.valuation.instruments.kinds import KIND_TERMS, KINDS, Behaviour, DemandDeposits, Swaps
from analysis.valuation.instruments.legs import Legs, faces_of_legs
from analysis.valuation.instruments.payments import refuse_impossible_payments
from analysis.valuation.instruments.schedules import CouponCycle, schedule_of
from analysis.valuation.instruments.terms import as_arrays, faults_of, with_defaults
from analysis.valuation.measures import slope_and_curvature
from analysis.valuation.units import BASIS_POINT

Number = TypeVar("Number", float, Floats)

_OF_TWO_KINDS = (
    "mixes the terms of different instruments. Keep only one of a swap's direction, a core share "
    "and an early redemption."
)


@dataclass(frozen=True, eq=False)
class YieldMeasures(Generic[Number]):
    r"""Prices and risk at a yield $y$, which compounds as the instrument's convention says.

    Each attribute is a number for one `Instrument`, and an array for `Instruments`.

    Attributes
    ----------
    clean_price : float
        The price that is quoted, per 100 of face.
    full_price : float
        The price $P$ that is paid, per 100 of face: the clean price plus the accrued interest.
    accrued : float
        The interest earned since the last coupon, per 100 of face.
    macaulay : float
        The mean time to payment, weighted by present value, in years.
    modified : float
        The modified duration $-P'(y)/P$, in years.
    convexity : float
        $P''(y)/P$, in years squared.
    dv01 : float
        The fall in price for a rise of one basis point in the yield, per 100 of face.

    Examples
    --------
    >>> from analysis.valuation import Instrument
    >>> measures = Instrument(0.08, years=8, frequency=2).measures(0.09)
    >>> round(measures.clean_price, 4), round(measures.modified, 5)
    (94.383, 5.73567)
    """

    clean_price: Number
    full_price: Number
    accrued: Number
    macaulay: Number
    modified: Number
    convexity: Number
    dv01: Number


class Instruments:
    r"""Bonds, bills, loans, deposits and swaps, held as arrays to value thousands in one step.

    Give each term once for all, or once for each instrument. A gap (`None`, NaN, NaT or `""`) takes
    the default. For a single instrument, `Instrument` takes the same terms and gives plain numbers.

    With $f$ coupons a year and the next one a fraction $w$ of a period away, the full price at
    the yield $y$ is

    $$P = \sum_{k=0}^{n-1} \frac{c_k}{(1 + y/f)^{w + k}},$$

    except where the convention asks for simple interest. Every price is per 100 of face.

    Parameters
    ----------
    coupon_rate : array_like
        The yearly rate of interest, as a decimal. For a floater it is the coupon now running, or
        a gap if the curve is to set that.
    maturity : dates, optional
        The date of the last payment, as a date or as text such as `"2030-06-15"`.
    years : array_like, optional
        The life that is left, for an instrument with no maturity date. Coupons count back from
        maturity in equal periods, and no day count applies.
    settlement : dates, optional
        The day on which the buyer pays. It is needed wherever another term is a date.
    face : array_like, default 100
        The principal that is still owed. It scales the cash flows, but not the prices.
    frequency : array_like, optional
        The payments a year. By default, the convention's.
    convention : str or sequence of str, default "icma"
        The market's rules, by a name in `CONVENTIONS` such as `us-treasury`.
    day_count : str or sequence of str, optional
        `actual/actual`, `30/360`, `30E/360`, `actual/360` or `actual/365`. By default, the
        convention's.
    issue_date, first_coupon : dates, optional
        The day on which interest starts, and the day on which it is first paid. They make the
        first period shorter or longer than the others.
    redemption : array_like, default 100
        What is repaid at maturity, per 100 of face.
    repayment : str or sequence of str, default "bullet"
        `bullet` repays the principal at the end, `level` makes all payments equal, and
        `equal principal` repays the same principal each time. `at maturity` pays nothing until the
        end, and then the principal with simple interest for the whole term.
    payment : array_like, optional
        The instalment of a level loan, in the units of `face`. If it is more than 0.1% from
        the exact instalment, the last payment differs from the others and clears the balance.
    original_years : array_like, optional
        The whole term of an instrument that pays `at maturity` and has no dates. By default it
        is issued today.
    margin : array_like, optional
        What a floater pays above its index, as a decimal. The index follows the curve.
    next_reset : dates, optional
        The day from which a floater earns the index again. By default, its next coupon date.
    reset_years : array_like, optional
        The same, in years from now.
    prepayment : array_like, optional
        A fixed-rate loan's yearly rate of prepayment (CPR). On each payment date, the share
        $1 - (1 - \text{CPR})^{1/f}$ of what is still owed is repaid early.
    discount_spread : array_like, optional
        What is added to the continuous zero rates at which the instrument is discounted.
    **terms_of_kinds
        The remaining terms, which make an instrument a swap or a deposit.
    direction : str or sequence of str, optional
        `pay fixed` or `receive fixed` makes the instrument a swap. `face` is then its notional,
        `coupon_rate` its fixed rate, and `frequency` that of its fixed leg.
    floating_frequency : array_like, optional
        The payments a year of a swap's floating leg. By default, the same as `frequency`.
    current_fixing : array_like, optional
        The index that is already fixed for a swap's current period. By default the curve sets it.
    core_share : array_like, optional
        The part of a deposit with no maturity that stays, at an unchanged rate. The rest is
        repayable tomorrow. Such a deposit needs neither `maturity` nor `years`.
    stable_share, beta : array_like, optional
        In place of `core_share`, which is then the stable share (by default 1) times 1 - beta.
    core_years : array_like, optional
        The core's average life. It runs off in `24 * core_years - 1` equal monthly parts.
    deposit_class : str or sequence of str, optional
        `retail transactional`, `retail` or `wholesale`. Basel's caps then apply to the core.
    early_redemption : array_like, optional
        The share of a term deposit that is withdrawn tomorrow, at its face.

    Raises
    ------
    InstrumentError
        If some instruments cannot be valued. It says which, and why.

    Examples
    --------
    >>> from analysis.valuation import Instruments
    >>> notes = Instruments(
    ...     [0.02, 0.045],
    ...     maturity=["2027-02-15", "2034-11-15"],
    ...     settlement="2025-01-02",
    ...     convention="us-treasury",
    ... )
    >>> notes.accrued.round(4).tolist()
    [0.7609, 0.5967]
    >>> notes.yields([95.5, 99.25]).round(5).tolist()
    [0.04241, 0.04595]
    """

    def __init__(
        self,
        coupon_rate: Any,
        *,
        maturity: Any = None,
        years: Any = None,
        settlement: Any = None,
        face: Any = 100,
        frequency: Any = None,
        convention: Any = DEFAULT_CONVENTION,
        day_count: Any = None,
        issue_date: Any = None,
        first_coupon: Any = None,
        redemption: Any = 100,
        repayment: Any = None,
        payment: Any = None,
        original_years: Any = None,
        margin: Any = None,
        next_reset: Any = None,
        reset_years: Any = None,
        prepayment: Any = None,
        discount_spread: Any = None,
        **terms_of_kinds: Any,
    ) -> None:
        if unknown := sorted(terms_of_kinds.keys() - KIND_TERMS.keys()):
            raise TypeError(f"Instruments got an unexpected keyword argument {unknown[0]!r}")
        self._given = {
            "coupon_rate": coupon_rate,
            "maturity": maturity,
            "years": years,
            "settlement": settlement,
            "face": face,
            "frequency": frequency,
            "convention": convention,
            "day_count": day_count,
            "issue_date": issue_date,
            "first_coupon": first_coupon,
            "redemption": redemption,
            "repayment": repayment,
            "payment": payment,
            "original_years": original_years,
            "margin": margin,
            "next_reset": next_reset,
            "reset_years": reset_years,
            "prepayment": prepayment,
            "discount_spread": discount_spread,
            **dict.fromkeys(KIND_TERMS),
            **terms_of_kinds,
        }
        self._stated = stated = as_arrays(self._given, KIND_TERMS)
        self._kinds = {kind: kind(*(stated[each.name] for each in fields(kind))) for kind in KINDS}
        for kind in self._kinds.values():
            stated = stated | kind.defaults(stated)
        self._terms = with_defaults(stated)
        refuse(
            *faults_of(self._terms),
            *(check for kind in self._kinds.values() for check in kind.faults(self._terms)),
            (self._kind_count > 1, "direction", _OF_TWO_KINDS),
        )
        self._schedule = schedule_of(self._terms)
        refuse_impossible_payments(self._terms, self._schedule)

    def __len__(self) -> int:
        return self.face.size

    def __repr__(self) -> str:
        return f"<Instruments: {len(self):,}>"

    def select(self, chosen: ArrayLike) -> "Instruments":
        """Some of the instruments, chosen by their indices or by a mask."""
        rows = np.arange(len(self))[np.atleast_1d(chosen)] if np.size(chosen) else []
        given = {
            name: np.broadcast_to(values, len(self))[rows]
            for name, values in self._given.items()
            if np.ndim(values) or name == "face"
        }
        return self.replace(**given)

    def terms(self) -> dict[str, np.ndarray]:
        """Every argument as it was given, with one entry for each instrument."""
        return {name: np.broadcast_to(values, len(self)) for name, values in self._given.items()}

    def replace(self, **terms: Any) -> "Instruments":
        """The same instruments with some terms changed, such as `convention="uk-gilt"`."""
        return Instruments(**self._given | terms)

    @property
    def face(self) -> Floats:
        """The principal that is still owed."""
        return self._terms.face

    @property
    def coupon_rate(self) -> Floats:
        """The yearly rate of the coupon now running, as a decimal."""
        return self._terms.coupon_rate

    @property
    def frequency(self) -> Floats:
        """The payments a year."""
        return self._terms.frequency

    @property
    def years(self) -> Floats:
        """The time to maturity. With dates, it is the actual days over 365."""
        return self._terms.years

    @property
    def years_to_next_payment(self) -> Floats:
        """The time to the next coupon date, counted as `years` is."""
        return self._schedule.curve_wait

    @property
    def payments_left(self) -> Indices:
        """How many payment dates are still to come."""
        return self._schedule.count

    @property
    def is_dated(self) -> Flags:
        """Whether each has a maturity date, and not just a life in years."""
        return self._terms.is_dated

    @property
    def is_floating(self) -> Flags:
        """Whether each one's later payments follow the curve, as a floater's and a swap's do."""
        return self._terms.is_floating | self.is_swap

    @property
    def is_swap(self) -> Flags:
        """Whether each has a direction, which makes it a swap."""
        return self._kinds[Swaps].applies

    @property
    def is_on_demand(self) -> Flags:
        """Whether each is a deposit that has no maturity, or that has a core."""
        deposits = self._kinds[DemandDeposits]
        return deposits.has_no_maturity(self._stated) | deposits.applies

    @property
    def core(self) -> tuple[Floats, Floats]:
        """Each deposit's core share and the core's average life, after Basel's caps, or NaN."""
        return self._kinds[DemandDeposits].capped

    @property
    def is_capped(self) -> Flags:
        """Whether Basel's caps have cut each deposit's core share or its life."""
        deposits, (share, years) = self._kinds[DemandDeposits], self.core
        is_cut = (share < deposits.stated_share - 1e-12) | (years < deposits.core_years)
        return deposits.applies & is_cut

    @property
    def discount_spread(self) -> Floats:
        """What is added to the continuous zero rates at which each is discounted."""
        return self._terms.discount_spread

    @cached_property
    def legs(self) -> Legs:
        """The plain bonds and loans of which the instruments are made. A swap has two."""
        return Legs.of(self._terms, self._schedule, self._kinds.values())

    def faces_of_legs(self, behaviour: Behaviour) -> Floats:
        """The face of each of the `legs`, if depositors behave in this way."""
        return faces_of_legs(self._terms, self._kinds.values(), behaviour)

    def contractual(self) -> "Instruments":
        """The same by their contracts alone: nobody prepays, withdraws early or stays on."""
        behaviour = ["prepayment", "early_redemption", *(f.name for f in fields(DemandDeposits))]
        no_core = np.where(self.is_on_demand, 0, np.nan)
        return self.replace(**dict.fromkeys(behaviour) | {"core_share": no_core})

    @property
    def is_bill(self) -> Flags:
        """Whether each is a zero-coupon bond in its last year, quoted by its market's bill rule."""
        return self._schedule.is_bill

    @property
    def ex_dividend(self) -> Flags:
        """Whether each one's next coupon goes to the seller."""
        return self._schedule.ex_dividend

    @property
    def accrued(self) -> Floats:
        """The interest earned since the last coupon, per 100. Ex-dividend, it is negative."""
        return 100 * self.coupon_rate * self._schedule.accrued

    def payment_dates(self, index: int) -> Dates:
        """The dates of the payments that one instrument has left, not moved to business days."""
        terms = self._terms.rows([index])
        if not terms.is_dated.all():
            raise InputError("An instrument has payment dates only if it has a maturity date.")
        return CouponCycle.of(terms).date(np.arange(self.payments_left[index])[::-1])

    def cash_flows(self, curve: Curve | None = None) -> Book:
        """The payments that are still to come.

        A dated payment is due in its actual days over 365, which is how every curve counts time.

        Parameters
        ----------
        curve : Curve, optional
            Only floaters need it: their later coupons are the ones that it implies. Those coupons
            change when the curve does, so measure a floater's risk with `repricing_flows`.

        Returns
        -------
        Book
            The payments, in the units of `face`. Item `i` is the `CashFlows` of instrument `i`.

        Examples
        --------
        >>> from analysis.valuation import Instruments
        >>> loans = Instruments(0.10, years=2, repayment=["bullet", "equal principal"])
        >>> [flows.amounts.round(2).tolist() for flows in loans.cash_flows()]
        [[10.0, 110.0], [60.0, 55.0]]
        """
        if curve is None:
            self._refuse_floaters()
        legs = self.legs if curve is None else self.legs.with_coupons_set(curve)
        return legs.book(curve, lambda table: (table.times, table.amounts))

    def repricing_flows(self, curve: Curve) -> Book:
        """Fixed payments that keep the instruments' values when the curve moves.

        For a fixed rate these are the cash flows. A floater becomes its running coupon, its later
        margins, and its balance paid on the reset date, since the index is then worth par. A swap
        is a fixed-rate bond less such a floater. A discount spread $s$ is already taken off: each
        payment is multiplied by $e^{-st}$, so that the curve alone gives its value.

        Parameters
        ----------
        curve : Curve
            Today's curve, or a flat `Rate`. It sets any running coupon that was not given.

        Returns
        -------
        Book
            The payments, in the units of `face`.

        Examples
        --------
        >>> from analysis.valuation import Instruments, Rate
        >>> floaters = Instruments(0.05, years=3, margin=0.01)
        >>> floaters.repricing_flows(Rate(0.04))[0].amounts.round(2).tolist()
        [105.0, 1.0, 1.0]
        """
        legs = self.legs.with_coupons_set(curve)
        return legs.book(curve, lambda table: table.repricing_flows(), legs.terms.is_floating)

    def yield_flows(self) -> Book:
        """The cash flows, at the times by which each instrument's own yield discounts them."""
        self._require_a_yield()
        return self.legs.book(None, lambda table: (table.yield_times, table.amounts))

    def with_coupons_set(self, curve: Curve) -> "Instruments":
        """The same, with any missing coupon of a floater or fixing of a swap set by the curve."""
        missing = np.isnan(self.legs.terms.coupon_rate)
        if not missing.any():
            return self
        legs = self.legs.with_coupons_set(curve)
        rates = legs.sum_each(np.where(missing, legs.terms.coupon_rate, 0))
        fixings = self._stated["current_fixing"]
        unfixed, index = self.is_swap & np.isnan(fixings), rates - np.nan_to_num(self._terms.margin)
        return self.replace(
            coupon_rate=np.where(np.isnan(self.coupon_rate), rates, self.coupon_rate),
            current_fixing=np.where(unfixed, index, fixings),
        )

    def yearly_interest(self, curve: Curve) -> Floats:
        """A year's interest at today's rates, in the units of `face`.

        It is the face times the rate that is now running. A swap earns the rate that it receives
        less the one that it pays. A bill has no coupon, and earns the yield that the curve gives
        it on its face. A zero-coupon bond of over a year earns that yield on its value.
        """
        legs, terms = self.legs.with_coupons_set(curve), self._terms
        rates = legs.terms.coupon_rate
        first_legs = np.searchsorted(legs.owners, np.arange(len(self)))
        net = legs.sum_each(legs.faces * rates)
        interest = np.where(self.is_swap, net, self.face * rates[first_legs])
        if (bills := terms.is_zero_coupon & ~self.is_swap & ~self.is_on_demand).any():
            prices = terms.redemption * curve.discount(self.years)
            prices = (prices * np.exp(-terms.discount_spread * self.years))[bills]
            yields = self.contractual().select(bills).yields_from_full(prices)
            earning = np.where(self.years[bills] <= 366 / 365, 1, prices / 100)
            interest[bills] = self.face[bills] * earning * yields
        return interest

    def measures(self, yields: ArrayLike) -> YieldMeasures[Floats]:
        """The prices, durations and convexity of each instrument at its own yield.

        Parameters
        ----------
        yields : array_like
            One yield for all, or one for each, as decimals that compound as each convention says.

        Returns
        -------
        YieldMeasures
            An array for each measure, with the prices per 100 of face.

        Raises
        ------
        InstrumentError
            If an instrument is a floater, whose coupons only a curve can set.

        Examples
        --------
        >>> from analysis.valuation import Instruments
        >>> Instruments(0, years=[2, 10]).measures(0.05).macaulay.round(6).tolist()
        [2.0, 10.0]
        """
        rates = self._one_each("yield", yields)
        with np.errstate(all="ignore"):
            value, time, square = self._discounter.time_sums(self._rule.force(rates))
            macaulay, mean_square = time / value, square / value
        reason = "has no finite, positive value at its yield. Check the yield and its unit."
        refuse((~((value > 0) & (value < 1e100) & np.isfinite(mean_square)), "yield", reason))
        derivatives = self._rule.force_derivatives(rates)
        modified, convexity = slope_and_curvature(macaulay, mean_square, *derivatives)
        full, accrued = 100 * value, self.accrued
        dv01 = full * modified * BASIS_POINT
        return YieldMeasures(full - accrued, full, accrued, macaulay, modified, convexity, dv01)

    def clean_prices(self, yields: ArrayLike) -> Floats:
        """The price without accrued interest at each yield, per 100 of face."""
        return self.measures(yields).clean_price

    def full_prices(self, yields: ArrayLike) -> Floats:
        """The price with accrued interest at each yield, per 100 of face."""
        return self.measures(yields).full_price

    def yields(self, clean_prices: ArrayLike) -> Floats:
        """The yield that each clean price implies, under each instrument's convention.

        Parameters
        ----------
        clean_prices : array_like
            The quoted prices per 100 of face, without accrued interest.

        Returns
        -------
        array of float
            The yields, as decimals.

        Raises
        ------
        NoYieldError
            If no yield gives a price, as when the price is negative.

        Examples
        --------
        >>> from analysis.valuation import Instruments
        >>> Instruments([0.03, 0.06], years=10).yields(100).round(6).tolist()
        [0.03, 0.06]
        """
        return self.yields_from_full(self._one_each("price", clean_prices) + self.accrued)

    def yields_from_full(self, full_prices: ArrayLike) -> Floats:
        """The yield, as a decimal, that each full price per 100 of face implies."""
        discounter, prices = self._discounter, self._one_each("price", full_prices)
        with np.errstate(all="ignore"):
            force, found = discounter.implied_force(prices / 100)
            yields = self._rule.yields(force)
            found &= np.isfinite(self._rule.force(yields))
        if not found.all():
            reason = "has no yield that gives its price. Check the price against the face."
            raise NoYieldError([Fault(np.flatnonzero(~found), "price", reason)])
        return yields

    def forces(self, yields: ArrayLike) -> Floats:
        """The continuous rate that discounts `yield_flows` as each yield does."""
        return self._rule.force(self._one_each("yield", yields))

    @cached_property
    def _rule(self) -> YieldRule:
        return YieldRule.of(self._terms, self._schedule)

    @cached_property
    def _discounter(self) -> Discounter:
        self._require_a_yield()
        return Discounter.of(self._terms, self._schedule)

    @property
    def _kind_count(self) -> Indices:
        return np.sum([kind.applies for kind in self._kinds.values()], axis=0)

    def _require_a_yield(self) -> None:
        self._refuse_floaters()
        reason = "has several legs, so it has no yield of its own. Value it on a curve."
        refuse((self._kind_count > 0, "yield", reason))

    def _refuse_floaters(self) -> None:
        reason = "has a floating rate, so it needs a curve or a market rate to set its coupons."
        refuse((self.is_floating, "margin", reason))

    def _one_each(self, what: str, values: ArrayLike) -> Floats:
        try:
            numbers = np.broadcast_to(np.asarray(values, dtype=float), len(self))
        except (TypeError, ValueError):
            raise InputError(f"Give one number as the {what}, or one an instrument.") from None
        refuse((~np.isfinite(numbers), what, f"needs a finite {what}."))
        return numbers
