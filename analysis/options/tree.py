"""The Hull-White trinomial tree, which is built in two stages.

The first stage is a lattice of rates that reverts to zero, in which node `j` has the rate `j Δr`.
Every step of it looks the same, so one matrix describes them all, and its powers cross many steps
at once. The second stage shifts each step up or down until the tree reprices a given curve.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.errors import InputError
from analysis.options.hull_white import HullWhite
from analysis.options.rate_tree import RateTree, step_length
from analysis.valuation.arrays import Floats
from analysis.valuation.checks import require_positive, require_whole
from analysis.valuation.curves import Curve

# Nodes further out than this many standard deviations hold a probability of about 1e-15.
_DEVIATIONS = 8
_MOST_DRIFT = 12
# Just under √(2/3), where the middle branch's probability reaches zero.
_LARGEST_OFFSET = 0.816
_LONGEST_LEAP = 32


@dataclass(frozen=True)
class Moments:
    """The mean and variance of one step of a rate $x$ that reverts to zero.

    Attributes
    ----------
    pull : float
        The share of $x$ that is expected to fade in one step.
    variance : float
        The variance of the step, with the rate as a decimal.
    turn : float
        The branches turn inward at the first node $j$ for which `j * pull` exceeds this.

    Examples
    --------
    >>> from analysis.options import HullWhite, first_order_moments
    >>> first_order_moments(HullWhite(0.1, 0.01), step=1)
    Moments(pull=0.1, variance=0.0001, turn=0.184)
    """

    pull: float
    variance: float
    turn: float


def exact_moments(model: HullWhite, step: float) -> Moments:
    r"""Give the model's exact mean and variance over one step of a tree.

    The pull is $1 - e^{-a \Delta t}$, and the variance is
    $\sigma^2 (1 - e^{-2 a \Delta t}) / (2 a)$. The branches centre on the node nearest to the mean,
    as they do in QuantLib.

    Parameters
    ----------
    model : HullWhite
        How the short rate moves.
    step : float
        The length of one step, in years.

    Returns
    -------
    Moments
        The mean and variance that each step of the tree must match.

    Examples
    --------
    >>> from analysis.options import HullWhite, exact_moments
    >>> round(exact_moments(HullWhite(0.1, 0.01), step=1).pull, 4)
    0.0952
    """
    require_positive(step=step)
    return Moments(-math.expm1(-model.mean_reversion * step), model.variance(step), turn=0.5)


def first_order_moments(model: HullWhite, step: float) -> Moments:
    r"""Give the textbook approximation to the mean and variance of one step of a tree.

    The pull is $a \Delta t$, and the variance is $\sigma^2 \Delta t$. The branches turn inward as
    soon as their probabilities allow. Use these moments to repeat a tree that was worked by hand.

    Parameters
    ----------
    model : HullWhite
        How the short rate moves.
    step : float
        The length of one step, in years.

    Returns
    -------
    Moments
        The mean and variance that each step of the tree must match.

    Examples
    --------
    >>> from analysis.options import HullWhite, first_order_moments
    >>> first_order_moments(HullWhite(0.1, 0.01), step=0.5).pull
    0.05
    """
    require_positive(step=step)
    pull = model.mean_reversion * step
    if pull > 1:
        raise InputError(
            f"With first-order moments, mean reversion times the step must be at most 1, got "
            f"{pull:g}. Take more steps."
        )
    return Moments(pull, model.volatility**2 * step, turn=0.184)


def branch_probabilities(offsets: ArrayLike) -> Floats:
    """The chances of the top, middle and bottom branch that match a step's mean and variance.

    An offset `e` is the mean of the next node less the middle branch's node. So one formula
    serves all three branchings.
    """
    e = np.asarray(offsets)
    return np.stack([1 / 6 + (e**2 + e) / 2, 2 / 3 - e**2, 1 / 6 + (e**2 - e) / 2], axis=-1)


@dataclass(frozen=True, eq=False)
class Lattice:
    """Nodes `j = -width, ..., width`, over `steps` steps of `step` years each."""

    moments: Moments
    step: float
    steps: int
    _powers: dict[int, Floats] = field(default_factory=dict, init=False, repr=False)

    @property
    def spacing(self) -> float:
        """The rate between neighbouring nodes: `Δr = √(3 variance)`."""
        return math.sqrt(3 * self.moments.variance)

    @cached_property
    def width(self) -> int:
        """The highest node: where the branching turns, or else the last that matters."""
        remaining = (1 - self.moments.pull) ** np.arange(self.steps)
        deviation = math.sqrt(remaining @ remaining / 3)  # of j, after the last step
        # Discounting favours low rates, and moves the weight by at most this many deviations.
        drift = deviation * self.spacing * self.step * remaining.sum()
        if drift > _MOST_DRIFT:
            raise InputError(
                f"The volatility is too high for a tree of {self.step * self.steps:g} years. "
                "It is in rate points a year, as a rule near 1%: lower it, or add mean reversion."
            )
        reach = min(self.steps, math.ceil((_DEVIATIONS + drift) * deviation))
        if reach * self.moments.pull <= self.moments.turn:
            return reach
        return math.floor(self.moments.turn / self.moments.pull) + 1

    @property
    def nodes(self) -> NDArray[np.intp]:
        return np.arange(-self.width, self.width + 1)

    @property
    def centres(self) -> NDArray[np.intp]:
        """Where each node's middle branch leads: level, or one node inward at either edge."""
        return np.clip(self.nodes, 1 - self.width, self.width - 1)

    @property
    def probabilities(self) -> Floats:
        """A row for each node, lowest first: the chances of its top, middle and bottom branch."""
        offsets = self.nodes * (1 - self.moments.pull) - self.centres
        # This binds only at an edge cut short of the turn, which no path of any weight leaves.
        return branch_probabilities(np.clip(offsets, -_LARGEST_OFFSET, _LARGEST_OFFSET))

    @cached_property
    def one_step(self) -> Floats:
        """The matrix `A` whose entry `(j, k)` is the value at `j` of 1 paid at `k` a step later."""
        matrix = np.zeros((self.nodes.size, self.nodes.size))
        targets = self.width + self.centres[:, None] + np.array([1, 0, -1])
        discounts = np.exp(-self.nodes * self.spacing * self.step)
        np.put_along_axis(matrix, targets, discounts[:, None] * self.probabilities, axis=1)
        return matrix

    def _power(self, steps: int) -> Floats:
        """`A^steps`, from its two halves. Each power is kept, since coupon dates repeat a gap."""
        if steps not in self._powers:
            half = steps // 2
            self._powers[steps] = (
                self._power(half) @ self._power(steps - half) if half else self.one_step
            )
        return self._powers[steps]

    def roll_back(self, values: Floats, steps: int) -> Floats:
        """What `values`, a row a node, are worth `steps` earlier: `A^steps values`."""
        for left in range(steps, 0, -_LONGEST_LEAP):
            values = self._power(min(left, _LONGEST_LEAP)).dot(values)
        return values

    def zero_prices(self) -> Floats:
        """The price at the root of 1 paid after `i = 0, ..., steps` steps: `root · A^i · 1`.

        With `i = 32 m + n`, it is the product of `root · A^(32 m)` and `A^n · 1`.
        """
        forward, backward = [(self.nodes == 0).astype(float)], [np.ones(self.nodes.size)]
        for _ in range(self.steps // _LONGEST_LEAP):
            forward.append(forward[-1] @ self._power(_LONGEST_LEAP))
        for _ in range(min(self.steps, _LONGEST_LEAP - 1)):
            backward.append(self.one_step @ backward[-1])
        return np.inner(forward, backward).ravel()[: self.steps + 1]


@dataclass(frozen=True, eq=False)
class Tree(RateTree):
    r"""A trinomial tree of short rates that reprices a curve. Build one with `fit_tree`.

    Node $j$ of step $i$ has the rate $b_i + j\,\Delta r$. That rate is continuously compounded, and
    holds from step $i$ to step $i + 1$.

    Attributes
    ----------
    curve : Curve
        The zero curve that the tree reprices.
    lattice : Lattice
        The tree before it is shifted, with its `step` in years, the `spacing` $\Delta r$ of its
        nodes and the `probabilities` of its branches.
    lattice_prices : ndarray
        The price $u_i$ on that lattice of 1 paid at each step.

    Examples
    --------
    >>> from analysis.options import HullWhite, fit_tree
    >>> from analysis.valuation import Rate
    >>> tree = fit_tree(Rate(0.05), HullWhite(0.1, 0.01), years=3, steps=3)
    >>> tree.times.tolist()
    [0.0, 1.0, 2.0, 3.0]
    """

    curve: Curve
    lattice: Lattice
    lattice_prices: Floats = field(repr=False)

    @property
    def times(self) -> Floats:
        """The time of each step, from today to the tree's end."""
        return self.lattice.step * np.arange(self.lattice.steps + 1, dtype=np.float64)

    @property
    def shifts(self) -> Floats:
        """The rate $b_i$ at the centre of each step, which makes the tree reprice the curve."""
        totals = np.log(self.lattice_prices[1:]) - np.log(self.curve.discount(self.times[1:]))
        return np.diff(totals, prepend=0) / self.lattice.step

    @property
    def spacing(self) -> float:
        r"""The rate $\Delta r$ between neighbouring nodes, as a decimal."""
        return self.lattice.spacing

    def probabilities(self, node: int) -> Floats:
        """List the probabilities of the three branches from a node, which no step changes.

        Parameters
        ----------
        node : int
            The number $j$ of the node: 0 at the centre, positive above it and negative below.

        Returns
        -------
        ndarray
            The probabilities of the top, the middle and the bottom branch, in that order.

        Examples
        --------
        >>> from analysis.options import HullWhite, first_order_moments, fit_tree
        >>> from analysis.valuation import Rate
        >>> tree = fit_tree(Rate(0.05), HullWhite(0.1, 0.01), 3, 3, first_order_moments)
        >>> tree.probabilities(2).round(4).tolist()
        [0.8867, 0.0267, 0.0867]
        """
        # In a short tree the last nodes have no branches, and the lattice turns them inward.
        lattice = replace(self.lattice, steps=self.lattice.steps + 1)
        require_whole("The node", node, -self.lattice.width, self.lattice.width)
        return lattice.probabilities[lattice.width + node]

    def shifted(self, shift: float) -> "Tree":
        """The tree that is fitted after `shift` is added to the continuous zero rates."""
        return replace(self, curve=self.curve.shifted(shift))

    def rates(self, step: int) -> Floats:
        """List the short rate at each node that the tree can reach at one step.

        Parameters
        ----------
        step : int
            The number of the step, with 0 for today.

        Returns
        -------
        ndarray
            Continuously compounded rates as decimals, lowest first.

        Examples
        --------
        >>> from analysis.options import HullWhite, fit_tree
        >>> from analysis.valuation import Rate
        >>> tree = fit_tree(Rate(0.05), HullWhite(0.1, 0.01), years=3, steps=3)
        >>> tree.rates(1).round(4).tolist()
        [0.0323, 0.0488, 0.0653]
        """
        nodes = self.lattice.nodes[self._reached(step, last=self.lattice.steps - 1)]
        return self.shifts[step] + nodes * self.lattice.spacing

    def state_prices(self, step: int) -> Floats:
        """List today's value of 1 paid at each node of one step, and nowhere else.

        Parameters
        ----------
        step : int
            The number of the step, with 0 for today.

        Returns
        -------
        ndarray
            One price for each node, lowest rate first. They add up to the discount factor.

        Examples
        --------
        >>> from analysis.options import HullWhite, fit_tree
        >>> from analysis.valuation import Rate
        >>> tree = fit_tree(Rate(0.05), HullWhite(0.1, 0.01), years=3, steps=3)
        >>> tree.state_prices(1).round(4).tolist()
        [0.1587, 0.6349, 0.1587]
        """
        reached = self._reached(step, last=self.lattice.steps)
        prices = (self.lattice.nodes == 0).astype(float)
        for shift in self.shifts[:step]:
            prices = math.exp(-shift * self.lattice.step) * prices @ self.lattice.one_step
        return prices[reached]

    def carry(self, times: Floats, steps: NDArray[np.intp]) -> tuple[Floats, Floats]:
        # The ratio d(t) / u_i stands for all the shifts up to a date, so the lattice does the rest.
        return self.curve.discount(times) / self.lattice_prices[steps], times

    def roll_back(self, values: Floats, step: int, gap: int, spreads: Floats) -> Floats:
        if len(values) == 1:
            values = values.repeat(self.lattice.nodes.size, axis=0)
        return self.lattice.roll_back(values, gap)

    def _nodes(self, step: int) -> int:
        return 2 * min(step, self.lattice.width) + 1

    def _step_back(self, step: int, values: Floats, spread: float) -> Floats:
        now, later = (self._reached(each, self.lattice.steps) for each in (step, step + 1))
        discount = math.exp(-(self.shifts[step] + spread) * self.lattice.step)
        return discount * self.lattice.one_step[now, later] @ values

    def _reached(self, step: int, last: int) -> slice:
        require_whole("The step", step, 0, last)
        return slice(max(self.lattice.width - step, 0), self.lattice.width + step + 1)


def fit_tree(
    curve: Curve,
    model: HullWhite,
    years: float,
    steps: int,
    moments: Callable[[HullWhite, float], Moments] = exact_moments,
) -> Tree:
    r"""Build the Hull-White trinomial tree that reprices every zero-coupon bond on its dates.

    From each node the rate can move to three others, with probabilities that match the model's mean
    and variance. The nodes lie $\Delta r = \sqrt{3 V}$ apart, where $V$ is the variance of one
    step.

    Parameters
    ----------
    curve : Curve
        Today's zero curve.
    model : HullWhite
        How the short rate moves.
    years : float
        The length of the tree. It must reach the last payment to be valued.
    steps : int
        The number of equal steps. More steps give a more accurate price.
    moments : callable, default `exact_moments`
        How the mean and variance of a step are found. `first_order_moments` is the other choice.

    Returns
    -------
    Tree
        The fitted tree.

    Examples
    --------
    The state prices at three years add up to the curve's discount factor, $1.05^{-3}$:

    >>> from analysis.options import HullWhite, fit_tree
    >>> from analysis.valuation import Rate
    >>> tree = fit_tree(Rate(0.05), HullWhite(0.1, 0.01), years=3, steps=3)
    >>> round(float(tree.state_prices(3).sum()), 6), round(1.05**-3, 6)
    (0.863838, 0.863838)
    """
    step = step_length(curve, years, steps)
    lattice = Lattice(moments(model, step), step, int(steps))
    return Tree(curve, lattice, lattice.zero_prices())
