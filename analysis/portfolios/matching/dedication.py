"""Cash-flow matching: bonds whose payments cover each liability as it falls due."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyomo.environ as pyo

from analysis.portfolios.lp.errors import InfeasibleError
from analysis.portfolios.lp.proofs import TOLERANCE
from analysis.portfolios.lp.translation import weighted_sum
from analysis.portfolios.matching.offers import Offers, require_debt, require_problem
from analysis.valuation import CashFlows, Rate
from analysis.valuation.arrays import Floats

# Half a day, so that a month typed as 0.0833 meets a coupon paid at 1/12.
_SAME_DAY = 0.5 / 365


@dataclass(frozen=True)
class CoverSchedule:
    """By liability date: what is `due`, and the `receipts` from one unit of each bond.

    `growth` is what 1 left over at the date before has become. With no carry it is empty.
    """

    due: dict[float, float]
    receipts: dict[float, dict[str, float]]
    growth: dict[float, float]


def schedule(liabilities: CashFlows, offers: Offers, carry: Rate | None = None) -> CoverSchedule:
    """Set the bonds' payments against the liability dates.

    A payment between two dates grows at `carry` until the next. With no carry it is of no use.
    """
    require_problem(liabilities, offers)
    owed = liabilities.amounts > 0
    times, amounts = liabilities.times[owed], liabilities.amounts[owed]
    starts = np.flatnonzero(np.diff(times, prepend=-np.inf) > _SAME_DAY)
    dates = times[starts]
    due = dict(zip(dates.tolist(), np.add.reduceat(amounts, starts).tolist(), strict=True))
    receipts = _receipts(dates, offers, carry)
    growth = [] if carry is None else _growth(carry, np.diff(dates)).tolist()
    return CoverSchedule(
        due, dict(zip(due, receipts, strict=True)), dict(zip(list(due)[1:], growth, strict=False))
    )


def _receipts(dates: Floats, offers: Offers, carry: Rate | None) -> list[dict[str, float]]:
    """For each date, what one unit of each bond has brought in since the date before."""
    flows = [offer.flows for offer in offers.values()]
    times = np.concatenate([each.times for each in flows])
    amounts = np.concatenate([each.amounts for each in flows])
    bond = np.repeat(np.arange(len(flows)), [each.times.size for each in flows])
    following = np.searchsorted(dates, times - _SAME_DAY)
    useful = following < dates.size
    wait = dates[following[useful]] - times[useful]
    factor = wait <= _SAME_DAY if carry is None else _growth(carry, wait.clip(min=0))
    cells, cell = np.unique((following * len(flows) + bond)[useful], return_inverse=True)
    totals = np.bincount(cell, amounts[useful] * factor)
    date, bond = np.divmod(cells[totals != 0], len(flows))
    names = np.fromiter(offers, object)[bond].tolist()
    paid = totals[totals != 0].tolist()
    ends = np.searchsorted(date, np.arange(dates.size + 1)).tolist()
    return [dict(zip(names[a:b], paid[a:b], strict=True)) for a, b in pairwise(ends)]


def dedication_model(plan: CoverSchedule, offers: Offers) -> pyo.ConcreteModel:
    """The least cost at which receipts, and any cash carried, cover every liability."""
    model = pyo.ConcreteModel("cash-flow matching")
    model.dates = pyo.Set(initialize=list(plan.due))
    model.units = pyo.Var(list(offers), domain=pyo.NonNegativeReals)
    model.spare = pyo.Var(model.dates, domain=pyo.NonNegativeReals)
    units = dict(model.units.items())

    model.cost = pyo.Objective(expr=weighted_sum({b: offers[b].price for b in offers}, units))

    @model.Constraint(model.dates)
    def cover(model: pyo.ConcreteModel, date: float) -> pyo.Expression:
        cash = weighted_sum(plan.receipts[date], units)
        if date in plan.growth:
            cash += plan.growth[date] * model.spare[model.dates.prev(date)]
        return cash - model.spare[date] == plan.due[date]

    return model


def require_reach(plan: CoverSchedule, offers: Offers) -> None:
    """Name the dates that no bond reaches. If there are none, the model has a solution."""
    missed = [date for date in plan.due if not plan.receipts[date] and date not in plan.growth]
    if not missed:
        return
    named = ", ".join(f"{date:g}" for date in missed[:8])
    sentences = [f"No bond reaches the liability at year {named}."]
    if len(missed) > 8:
        sentences.append(f"In all, {len(missed):,} dates are out of reach.")
    earliest = min(offer.flows.times[offer.flows.amounts > 0][0] for offer in offers.values())
    if earliest < missed[0]:
        sentences.append("Add one that pays then, or keep earlier cash with a carry of 0%.")
    else:
        sentences.append("Add one that pays that soon.")
    raise InfeasibleError(" ".join(sentences))


def idle_cash(liabilities: CashFlows, receipts: CashFlows) -> float:
    """The cash that arrives before the last liability is due and is not needed to pay any.

    Cash-flow matching without a carry lets this cash go to waste. If there is much of it, solving
    again with `carry=Rate(0)` may give a cheaper portfolio.

    Parameters
    ----------
    liabilities : CashFlows
        What is owed, as positive amounts at times in years.
    receipts : CashFlows
        What the portfolio pays.

    Returns
    -------
    float
        The receipts less the liabilities before the last liability's date, or zero.

    Examples
    --------
    >>> from analysis.portfolios import idle_cash
    >>> from analysis.valuation import bond, zero_coupon
    >>> idle_cash(zero_coupon(105, 3), bond(100, 0.05, 3))
    10.0
    """
    last = liabilities.times[liabilities.amounts > 0][-1] - _SAME_DAY
    received, due = (flows.amounts[flows.times < last].sum() for flows in (receipts, liabilities))
    return float(received - due) if received > due * (1 + TOLERANCE) else 0.0


def match_backwards(liabilities: CashFlows, bonds: Mapping[str, CashFlows]) -> dict[str, float]:
    """Match liabilities by the textbook's backward method, which takes no notice of prices.

    Start at the last date, and buy enough of the first bond that matures then to cover what is
    owed. That bond's earlier coupons reduce what is owed on earlier dates. Then move back one date,
    and repeat.

    Parameters
    ----------
    liabilities : CashFlows
        What is owed, as positive amounts at times in years.
    bonds : mapping of str to CashFlows
        The payments of one unit of each bond, by its name.

    Returns
    -------
    dict of str to float
        The units of each bond that is bought, in the order of buying.

    Raises
    ------
    InfeasibleError
        If something is still owed on a date on which no bond matures.

    Examples
    --------
    >>> from analysis.portfolios import match_backwards
    >>> from analysis.valuation import CashFlows, bond
    >>> bonds = {"short": bond(100, 0, 1), "long": bond(100, 0.10, 2)}
    >>> match_backwards(CashFlows([1, 2], [120, 220]), bonds)
    {'long': 2.0, 'short': 1.0}
    """
    require_debt(liabilities)
    owed, units = liabilities.amounts.copy(), {}
    for index, date in reversed(list(enumerate(liabilities.times))):
        if owed[index] <= 1e-12 * liabilities.amounts[index]:
            continue
        maturing = [b for b, flows in bonds.items() if _matures(flows, date)]
        if not maturing:
            reason = f"No bond matures at year {date:g}, where {owed[index]:,g} is still owed."
            raise InfeasibleError(reason)
        flows = bonds[maturing[0]]
        paid = (abs(liabilities.times[:, np.newaxis] - flows.times) <= _SAME_DAY) @ flows.amounts
        units[maturing[0]] = float(owed[index] / paid[index])
        owed -= units[maturing[0]] * paid
    return units


def _matures(flows: CashFlows, date: float) -> bool:
    return bool(abs(flows.times[-1] - date) <= _SAME_DAY and flows.amounts[-1] > 0)


def _growth(carry: Rate, years: Floats) -> Floats:
    return carry.discount(-years)
