"""What pricing needs to know about a tree of short rates, whatever its kind."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis import limits
from analysis.errors import InputError
from analysis.valuation.arrays import Floats, finite_vector
from analysis.valuation.checks import require_whole
from analysis.valuation.curves import Curve

# With the limit on years, this keeps discount factors within floating point at any spread.
_LARGEST_LOG_DISCOUNT = 200


class RateTree(ABC):
    """A tree of short rates that reprices a curve. The pricing functions take any kind.

    `fit_tree` builds the trinomial kind, and `fit_binomial_tree` the binomial kind. Steps are
    numbered from 0 for today, and the nodes of a step are always listed lowest rate first.

    Attributes
    ----------
    curve : Curve
        The zero curve that the tree reprices.
    times : ndarray
        The time of each step, from today to the tree's end.

    Examples
    --------
    >>> from analysis.options import RateTree, fit_binomial_tree
    >>> from analysis.valuation import Rate
    >>> isinstance(fit_binomial_tree(Rate(0.05), 0.10, years=3, steps=3), RateTree)
    True
    """

    curve: Curve

    @property
    @abstractmethod
    def times(self) -> Floats: ...

    @abstractmethod
    def rates(self, step: int) -> Floats:
        """The short rate at each node of a step, as a decimal."""

    @abstractmethod
    def state_prices(self, step: int) -> Floats:
        """Today's value of 1 paid at each node of a step, and nowhere else."""

    @abstractmethod
    def shifted(self, shift: float) -> "RateTree":
        """The same model, fitted again after `shift` is added to the continuous zero rates."""

    def step_back(self, step: int, values: ArrayLike, spread: float = 0.0) -> Floats:
        """Take one step of backward induction, as it is worked by hand.

        Parameters
        ----------
        step : int
            The step at whose nodes the values are wanted.
        values : float or array_like
            What is received at each node of the next step, with any coupon that is paid there.
            One number stands for the same amount at every node.
        spread : float, default 0
            What is added to the rate at each node, as a decimal.

        Returns
        -------
        ndarray
            The expected value at each node of `step`, discounted at that node's rate.

        Examples
        --------
        A two-year bond with a coupon of 5, after one year and then today:

        >>> from analysis.options import fit_binomial_tree
        >>> from analysis.valuation import Rate
        >>> tree = fit_binomial_tree(Rate(0.05), 0.10, years=2, steps=2)
        >>> later = tree.step_back(1, 105)
        >>> later.round(3).tolist(), tree.step_back(0, later + 5).round(3).tolist()
        ([100.475, 99.525], [100.0])
        """
        require_whole("The step", step, 0, self.times.size - 2)
        given, nodes = finite_vector("values", values), self._nodes(step + 1)
        if given.size not in (1, nodes):
            raise InputError(
                f"Step {step + 1} has {nodes} nodes, but {given.size} values were given. "
                "Give one for each node, lowest rate first."
            )
        return self._step_back(step, np.broadcast_to(given, nodes), spread)

    @abstractmethod
    def _nodes(self, step: int) -> int:
        """How many nodes a step has."""

    @abstractmethod
    def _step_back(self, step: int, values: Floats, spread: float) -> Floats: ...

    # Backward induction calls the next two. They have no docstring, which keeps them out of the
    # API reference. A tree may leave part of its discounting out of `roll_back`, if that part is
    # the same at every node. `carry` then gives it for each date: the factor by which the date's
    # amounts are scaled, and the years over which a spread is still to be charged continuously.

    @abstractmethod
    def carry(self, times: Floats, steps: NDArray[np.intp]) -> tuple[Floats, Floats]: ...

    # `values` has a row for each node of `step`, or one row for them all, and a column a spread.
    @abstractmethod
    def roll_back(self, values: Floats, step: int, gap: int, spreads: Floats) -> Floats: ...


def step_length(curve: Curve, years: float, steps: int) -> float:
    """The years in one step of a tree. A tree that is too large, or cannot fit, is refused."""
    require_whole("A tree's steps", steps, 1)
    if not years > 0:
        raise InputError(f"A tree needs a positive length, got {years:g} years.")
    limits.TREE_STEPS.check(steps)
    limits.TREE_YEARS.check(years)
    dates = years / steps * np.arange(1, steps + 1)
    rates = curve.zero_rate(dates)
    if (unusable := ~(np.abs(rates * dates) <= _LARGEST_LOG_DISCOUNT)).any():
        raise InputError(
            f"No tree fits a zero rate of {rates[unusable][0]:.2%} at {dates[unusable][0]:g} "
            "years. Rates are decimals: 5% is 0.05."
        )
    return years / steps
