"""The price of a callable loan on a tree, its option-adjusted spread, and its risk."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.errors import InputError, NoSolutionError
from analysis.options.loans import SAME_DATE, CallableLoan
from analysis.options.rate_tree import RateTree
from analysis.options.spread_range import WIDEST_SPREAD, checked_spreads, require_shift
from analysis.progress import progress
from analysis.valuation import effective_convexity, effective_duration
from analysis.valuation.arrays import Floats
from analysis.valuation.checks import require_positive, require_whole

# Loans that share no dates make their table of dates grow with the square of their number.
_LOANS_AT_ONCE = 50
_ROUND_OFF = 1e-12


@dataclass(frozen=True, eq=False)
class LoansOnTree:
    """Loans laid out on a tree, with a row for each date and a column for each loan.

    A call is decided at the step nearest to its date. The amounts of that date are scaled as the
    tree's `carry` says, so a payment keeps its exact value even between steps, and dates that share
    a step keep their order. Where a loan cannot be called, its call amount is infinite.
    Where it cannot be put, its put amount is zero, and if no loan can, there are no put amounts.
    """

    times: Floats
    steps: NDArray[np.intp]
    spread_years: Floats
    payments: Floats
    call_amounts: Floats
    put_amounts: Floats | None = None


def lay_out(tree: RateTree, loans: Sequence[CallableLoan]) -> LoansOnTree:
    """The dates of all the loans, with what each pays and may repay on them."""
    paid_at = np.concatenate([loan.flows.times for loan in loans])
    called_at = np.concatenate([loan.call_times for loan in loans])
    put_at = np.concatenate([loan.put_times for loan in loans])
    distinct = np.unique(np.concatenate([paid_at, called_at, put_at]))
    times = distinct[np.diff(distinct, prepend=-1) > SAME_DATE]
    if times[-1] > tree.times[-1] + SAME_DATE:
        raise InputError(
            f"A loan runs for {times[-1]:g} years, but the tree ends after {tree.times[-1]:g}. "
            "Fit a longer tree."
        )

    def cells(dates: Floats, counts: list[int]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        return times.searchsorted(dates, "right") - 1, np.repeat(np.arange(len(loans)), counts)

    payments = np.zeros((times.size, len(loans)))
    calls = np.full_like(payments, np.inf)
    paid = cells(paid_at, [loan.flows.times.size for loan in loans])
    called = cells(called_at, [loan.call_times.size for loan in loans])
    np.add.at(payments, paid, np.concatenate([loan.flows.amounts for loan in loans]))
    np.minimum.at(calls, called, np.concatenate([loan.call_amounts for loan in loans]))
    steps = np.rint(times / tree.times[1]).astype(np.intp)
    scale, years = tree.carry(times, steps)
    puts = None
    if put_at.size:
        puts, put = np.zeros_like(payments), cells(put_at, [loan.put_times.size for loan in loans])
        amounts = np.concatenate([loan.put_amounts for loan in loans])
        np.maximum.at(puts, put, scale[put[0]] * amounts)
    return LoansOnTree(times, steps, years, scale[:, None] * payments, scale[:, None] * calls, puts)


def work_back(tree: RateTree, laid_out: LoansOnTree, spreads: ArrayLike) -> Floats:
    """Each loan's price at its spread. One loan can take several spreads, or all loans one.

    On each date the borrower takes the cheaper of `payment + value of the rest` and the call. The
    lender then takes the dearer of that and the put.
    """
    row = np.atleast_1d(spreads)
    at_spread = np.exp(-np.outer(laid_out.spread_years, row))
    payments, calls = at_spread * laid_out.payments, at_spread * laid_out.call_amounts
    gaps = np.diff(laid_out.steps, prepend=0).tolist()
    puts = [None] * len(gaps) if laid_out.put_amounts is None else at_spread * laid_out.put_amounts
    dates = zip(payments, calls, puts, laid_out.steps.tolist(), gaps, strict=True)
    values = np.zeros((1, payments.shape[1]))
    for payment, call, put, step, gap in reversed(list(dates)):
        values = np.minimum(values + payment, call)
        values = tree.roll_back(values if put is None else np.maximum(values, put), step, gap, row)
    return values[len(values) // 2]


def callable_prices(
    tree: RateTree, loans: Sequence[CallableLoan], spreads: ArrayLike = 0.0
) -> Floats:
    """Price many callable loans on one tree, which is much faster than one at a time.

    Parameters
    ----------
    tree : RateTree
        A tree of either kind that lasts at least as long as the longest loan.
    loans : sequence of CallableLoan
        The loans to price.
    spreads : float or array_like, default 0
        The spread that is added to every rate in the tree, as a decimal. Give one for all the
        loans, or one for each.

    Returns
    -------
    ndarray
        The full price of each loan, in the order given.

    Examples
    --------
    >>> from analysis.options import callable_prices
    >>> from analysis.options import HullWhite, callable_bond, fit_tree
    >>> from analysis.valuation import Rate
    >>> tree = fit_tree(Rate(0.05), HullWhite(0.05, 0.01), years=10, steps=120)
    >>> loan = callable_bond(100, 0.055, 10, 1, call_times=range(3, 10), call_price=100)
    >>> callable_prices(tree, [loan, loan], spreads=[0, 0.01]).round(2).tolist()
    [98.88, 93.6]
    """
    given = checked_spreads(spreads)
    if given.size not in (1, len(loans)):
        raise InputError(f"Give one spread, or one a loan: got {given.size} for {len(loans)}.")
    each, prices = np.broadcast_to(given, len(loans)), np.empty(len(loans))
    # In order of maturity, so that a block of short loans skips the far end of the tree.
    order = np.argsort([loan.flows.times[-1] for loan in loans])
    for start in progress(range(0, len(loans), _LOANS_AT_ONCE), "Loans"):
        block = order[start : start + _LOANS_AT_ONCE]
        prices[block] = work_back(tree, lay_out(tree, [loans[i] for i in block]), each[block])
    return prices


def callable_price(tree: RateTree, loan: CallableLoan, spread: float = 0.0) -> float:
    r"""Price a callable loan by working back through the tree from its maturity.

    On each date the borrower chooses whichever costs less: the call amount $K$, or the payment $c$
    that is due and the rest of the loan. So the value at a node with the rate $r$ is

    $$V = \min\left(K,\; c + e^{-(r + s)\Delta t}\,\mathbb{E}[V_\text{next}]\right).$$

    On a binomial tree the discount factor is $1 / (1 + (r + s) \Delta t)$ instead.

    Parameters
    ----------
    tree : RateTree
        A tree of either kind that lasts at least as long as the loan.
    loan : CallableLoan
        The promised payments and the calls.
    spread : float, default 0
        The spread $s$ that is added to every rate in the tree, as a decimal.

    Returns
    -------
    float
        The full price, which includes accrued interest.

    Examples
    --------
    >>> from analysis.options import callable_price
    >>> from analysis.options import HullWhite, callable_bond, fit_tree
    >>> from analysis.valuation import Rate
    >>> tree = fit_tree(Rate(0.05), HullWhite(0.05, 0.01), years=10, steps=120)
    >>> loan = callable_bond(100, 0.055, 10, 1, call_times=range(3, 10), call_price=100)
    >>> round(callable_price(tree, loan), 2)
    98.88
    """
    return float(callable_prices(tree, [loan], spread)[0])


def node_values(tree: RateTree, loan: CallableLoan, step: int, spread: float = 0.0) -> Floats:
    """List a loan's value at each node of one step, as a textbook writes it into the tree.

    It is the value of what comes *after* the step. So it leaves out that date's coupon, and it is
    what the borrower compares with the call price, before deciding whether to call there.

    Parameters
    ----------
    tree : RateTree
        A tree of either kind, with a step on each of the loan's dates.
    loan : CallableLoan
        The promised payments, and the calls or puts.
    step : int
        The number of the step, with 0 for today.
    spread : float, default 0
        The spread that is added to every rate in the tree, as a decimal.

    Returns
    -------
    ndarray
        One value for each node, lowest rate first.

    Examples
    --------
    After one year this bond is called at 100 if the rate has fallen, and not if it has risen:

    >>> from analysis.options import callable_bond, fit_binomial_tree, node_values
    >>> from analysis.valuation import Rate
    >>> tree = fit_binomial_tree(Rate(0.05), 0.10, years=2, steps=2)
    >>> node_values(tree, callable_bond(100, 0.05, 2, 1, [1], 100), step=1).round(3).tolist()
    [100.475, 99.525]
    """
    require_whole("The step", step, 0, tree.times.size - 2)
    checked_spreads(spread)

    def by_step(times: Floats, amounts: Floats, combine: np.ufunc, none: float) -> Floats:
        steps = np.rint(times / tree.times[1]).astype(np.intp).clip(max=tree.times.size - 1)
        if (between := np.abs(tree.times[steps] - times) > SAME_DATE).any():
            raise InputError(
                f"The tree has no step at {times[between][0]:g} years, which is one of the loan's "
                "dates. Fit a tree that has a step on each of them."
            )
        due = np.full(tree.times.size, none)
        combine.at(due, steps, amounts)
        return due

    payments = by_step(loan.flows.times, loan.flows.amounts, np.add, 0.0)
    calls = by_step(loan.call_times, loan.call_amounts, np.minimum, np.inf)
    puts = by_step(loan.put_times, loan.put_amounts, np.maximum, 0.0)
    values = np.zeros(1)
    for later in range(tree.times.size - 1, step, -1):
        received = np.maximum(np.minimum(values + payments[later], calls[later]), puts[later])
        values = tree.step_back(later - 1, received, spread)
    return values


@dataclass(frozen=True)
class CallableRisk:
    """A loan's price at one spread, before and after the whole curve moves up and down.

    Attributes
    ----------
    price : float
        The price on today's curve.
    price_up, price_down : float
        The prices after the curve rises and falls by `shift`.
    shift : float
        The size of the move, as a decimal.

    Examples
    --------
    >>> from analysis.options import CallableRisk
    >>> risk = CallableRisk(price=100, price_up=95, price_down=103, shift=0.01)
    >>> round(risk.duration, 2), round(risk.convexity)
    (4.0, -200)
    """

    price: float
    price_up: float
    price_down: float
    shift: float

    @property
    def duration(self) -> float:
        r"""The effective duration in years, $(P_- - P_+) / (2 P \Delta y)$."""
        return effective_duration(self.price, self.price_up, self.price_down, self.shift)

    @property
    def convexity(self) -> float:
        r"""The effective convexity in years squared, $(P_+ + P_- - 2 P) / (P \Delta y^2)$."""
        return effective_convexity(self.price, self.price_up, self.price_down, self.shift)


def option_adjusted_spread(tree: RateTree, loan: CallableLoan, price: float) -> float:
    """Find the spread over every rate in the tree at which a callable loan is worth its price.

    The option-adjusted spread (OAS) is what the lender earns above the curve once the borrower's
    option has been paid for. The loan's value falls as the spread rises, so there is at most one.

    Parameters
    ----------
    tree : RateTree
        A tree of either kind that lasts at least as long as the loan.
    loan : CallableLoan
        The promised payments and the calls.
    price : float
        The full market price, in the money of the loan's payments.

    Returns
    -------
    float
        The spread as a decimal, so that one basis point is 0.0001. It is compounded as the tree's
        rates are: continuously on a trinomial tree, and once a step on a binomial tree.

    Raises
    ------
    NoSolutionError
        If no spread within ±100% gives the price.

    Examples
    --------
    >>> from analysis.options import option_adjusted_spread
    >>> from analysis.options import HullWhite, callable_bond, fit_tree
    >>> from analysis.valuation import Rate
    >>> tree = fit_tree(Rate(0.05), HullWhite(0.05, 0.01), years=10, steps=120)
    >>> loan = callable_bond(100, 0.055, 10, 1, call_times=range(3, 10), call_price=100)
    >>> round(1e4 * option_adjusted_spread(tree, loan, price=97), 1)
    37.2
    """
    from scipy.optimize import brentq

    require_positive(price=price)
    laid_out = lay_out(tree, [loan])

    @cache
    def excess(spread: float) -> float:
        # In logs the value is nearly a straight line, and the notional drops out.
        return math.log(work_back(tree, laid_out, spread)[0]) - math.log(price)

    # No duration exceeds the maturity, so the root lies beyond this first guess.
    near, far = 0.0, excess(0.0) / laid_out.times[-1]
    while excess(near) * excess(far := min(max(2 * far, -WIDEST_SPREAD), WIDEST_SPREAD)) > 0:
        if abs(far) == WIDEST_SPREAD:
            raise NoSolutionError(
                f"No spread within ±100% gives the price {price:g}: with no spread the loan is "
                f"worth {callable_price(tree, loan):g}. Check the price and its unit."
            )
        near = far
    return brentq(excess, near, far, xtol=1e-13)


def callable_risk(tree: RateTree, loan: CallableLoan, spread: float, shift: float) -> CallableRisk:
    """Measure a callable loan's effective duration and convexity, holding its spread fixed.

    The continuously compounded zero curve moves up and down by `shift`, and the loan is priced
    again on a tree that is fitted to the moved curve, so that the borrower's decisions can change.

    Parameters
    ----------
    tree : RateTree
        A tree of either kind that lasts at least as long as the loan.
    loan : CallableLoan
        The promised payments and the calls.
    spread : float
        The spread to hold, as a decimal. As a rule it is the option-adjusted spread.
    shift : float
        The size of the move, as a decimal, such as 0.005 for 50 basis points.

    Returns
    -------
    CallableRisk
        The three prices, with the duration and convexity that they imply.

    Examples
    --------
    >>> from analysis.options import callable_risk
    >>> from analysis.options import HullWhite, callable_bond, fit_tree
    >>> from analysis.valuation import Rate
    >>> tree = fit_tree(Rate(0.05), HullWhite(0.05, 0.01), years=10, steps=120)
    >>> loan = callable_bond(100, 0.055, 10, 1, call_times=range(3, 10), call_price=100)
    >>> risk = callable_risk(tree, loan, spread=0.0, shift=0.005)
    >>> round(risk.duration, 2), round(risk.convexity)
    (4.91, -90)
    """
    require_shift(shift)
    trees = tree, tree.shifted(shift), tree.shifted(-shift)
    level, up, down = (callable_price(each, loan, spread) for each in trees)
    return CallableRisk(level, up, down, shift)


def option_value(tree: RateTree, loan: CallableLoan, spread: float = 0.0) -> float:
    """Value the borrower's right to repay early: the price without it, less the price with it.

    For a putable bond it values the lender's right instead, which raises the price.

    Parameters
    ----------
    tree : RateTree
        A tree of either kind that lasts at least as long as the loan.
    loan : CallableLoan
        The promised payments and the calls.
    spread : float, default 0
        The spread at which both prices are found, as a decimal.

    Returns
    -------
    float
        The option's value, in the money of the loan's payments. It is never negative.

    Examples
    --------
    >>> from analysis.options import option_value
    >>> from analysis.options import HullWhite, callable_bond, fit_tree
    >>> from analysis.valuation import Rate
    >>> tree = fit_tree(Rate(0.05), HullWhite(0.05, 0.01), years=10, steps=120)
    >>> loan = callable_bond(100, 0.055, 10, 1, call_times=range(3, 10), call_price=100)
    >>> round(option_value(tree, loan), 2)
    4.98
    """
    if loan.call_times.size and loan.put_times.size:
        raise InputError(
            "This loan has both calls and puts, whose values depend on each other. Compare its "
            "prices with and without the option that you mean."
        )
    with_option = callable_price(tree, loan, spread)
    value = callable_price(tree, CallableLoan(loan.flows), spread) - with_option
    value = -value if loan.put_times.size else value
    return value if value > _ROUND_OFF * with_option else 0.0
