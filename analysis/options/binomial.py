"""The binomial tree of the textbooks, in which a rate is as likely to rise as to fall."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from analysis.errors import InputError, NoSolutionError, unknown_name
from analysis.options.rate_tree import RateTree, step_length
from analysis.valuation.arrays import Floats
from analysis.valuation.checks import require_whole
from analysis.valuation.curves import Curve

_MODELS = ("lognormal", "normal")
_NEWTON_STEPS = 100
# A node this far out in the logarithm of its rate has no weight, and further out it overflows.
_FURTHEST = 300


@dataclass(frozen=True, eq=False)
class BinomialTree(RateTree):
    r"""A binomial tree of short rates that reprices a curve. Build one with `fit_binomial_tree`.

    Step $i$ has $i + 1$ nodes, and each of the two branches from a node has the probability one
    half. A node's rate $r$ discounts one step by $1 / (1 + r \Delta t)$. A spread is added to $r$,
    so it is compounded in the same way.

    Attributes
    ----------
    curve : Curve
        The zero curve that the tree reprices.
    volatility : float
        The volatility $\sigma$, as a decimal.
    model : str
        Either `"lognormal"` or `"normal"`.
    step : float
        The length $\Delta t$ of one step, in years.
    centres : ndarray
        The rate at the centre of each step, which makes the tree reprice the curve.

    Examples
    --------
    >>> from analysis.options import fit_binomial_tree
    >>> from analysis.valuation import Rate
    >>> fit_binomial_tree(Rate(0.05), 0.10, years=3, steps=3).state_prices(1).round(4).tolist()
    [0.4762, 0.4762]
    """

    curve: Curve
    volatility: float
    model: str
    step: float
    centres: Floats = field(repr=False)

    @property
    def times(self) -> Floats:
        return self.step * np.arange(self.centres.size + 1, dtype=np.float64)

    def rates(self, step: int) -> Floats:
        """The rate at each node of a step, lowest first, compounded once in the step."""
        require_whole("The step", step, 0, self.centres.size - 1)
        offsets, factors = self._shape(step)
        return offsets + factors * self.centres[step]

    def state_prices(self, step: int) -> Floats:
        """Today's value of 1 paid at each node of a step, lowest rate first."""
        require_whole("The step", step, 0, self.centres.size)
        prices = np.ones(1)
        for earlier in range(step):
            prices = self._carried_forward(prices, earlier)
        return prices

    def shifted(self, shift: float) -> "BinomialTree":
        """The same model, fitted again after `shift` is added to the continuous zero rates."""
        curve, steps = self.curve.shifted(shift), self.centres.size
        return fit_binomial_tree(curve, self.volatility, self.step * steps, steps, self.model)

    def carry(self, times: Floats, steps: NDArray[np.intp]) -> tuple[Floats, Floats]:
        on_grid = self.times[steps]
        return self.curve.discount(times) / self.curve.discount(on_grid), times - on_grid

    def roll_back(self, values: Floats, step: int, gap: int, spreads: Floats) -> Floats:
        values = np.broadcast_to(values, (step + 1, values.shape[1]))
        for earlier in range(step - 1, step - gap - 1, -1):
            growth = 1 + (self.rates(earlier)[:, None] + spreads) * self.step
            if growth[0].min() <= 0:
                raise NoSolutionError(
                    f"A spread of {spreads.min():.0%} takes the tree's lowest rate to -100% a "
                    "step, at which nothing can be discounted. Check the spread or the price."
                )
            values = (values[:-1] + values[1:]) / (2 * growth)
        return values

    def _nodes(self, step: int) -> int:
        return step + 1

    def _step_back(self, step: int, values: Floats, spread: float) -> Floats:
        return self.roll_back(values[:, None], step + 1, 1, np.array([spread]))[:, 0]

    def _shape(self, step: int) -> tuple[Floats, Floats]:
        """The rates of a step are `offsets + factors * centre`."""
        moves: Floats = self.volatility * math.sqrt(self.step) * np.arange(-step, step + 1, 2.0)
        if self.model == "normal":
            return moves, np.ones(step + 1)
        return np.zeros(step + 1), np.exp(moves.clip(-_FURTHEST, _FURTHEST))

    def _carried_forward(self, prices: Floats, step: int) -> Floats:
        return np.convolve(prices / (1 + self.rates(step) * self.step), [0.5, 0.5])

    def _centre(self, step: int, prices: Floats, target: float) -> float:
        """The centre at which the step's state prices, discounted once more, add up to `target`."""
        offsets, factors = self._shape(step)
        forward = (prices.sum() / target - 1) / self.step
        if self.model == "lognormal" and forward < -1e-12:
            raise InputError(
                f"The forward rate from {step * self.step:g} years is {forward:.3%}, but a "
                'lognormal tree has no negative rates. Use model="normal".'
            )
        # The price is convex in the centre, so from this start Newton's method never overshoots.
        centre = (forward * prices.sum() - prices @ offsets) / (prices @ factors)
        for _ in range(_NEWTON_STEPS):
            growth = 1 + (offsets + factors * centre) * self.step
            if growth.min() <= 0:
                break
            excess = prices @ (1 / growth) - target
            centre += excess / (self.step * (prices / growth) @ (factors / growth))
            if excess < 1e-13 * target:
                return centre
        raise InputError(
            f"The volatility is too high for a binomial tree of {step * self.step:g} years or "
            "more. In the normal model it is in rate points a year, as a rule near 0.01."
        )


def fit_binomial_tree(
    curve: Curve, volatility: float, years: float, steps: int, model: str = "lognormal"
) -> BinomialTree:
    r"""Build the textbooks' binomial tree, which reprices every zero-coupon bond on its dates.

    From each node the rate moves up or down with equal probability. In the lognormal model,
    neighbouring rates stand in the ratio $e^{2 \sigma \sqrt{\Delta t}}$. In the normal model, which
    is Ho and Lee's, they lie $2 \sigma \sqrt{\Delta t}$ apart. Each rate is compounded once in its
    step.

    Parameters
    ----------
    curve : Curve
        Today's zero curve. For par yields, use `bootstrap`.
    volatility : float
        The yearly volatility $\sigma$, as a decimal. In the lognormal model it is a share of the
        rate, such as 0.10. In the normal model it is in rate points, such as 0.01.
    years : float
        The length of the tree. It must reach the last payment to be valued.
    steps : int
        The number of equal steps.
    model : {"lognormal", "normal"}, default "lognormal"
        How the rates of one step are spaced.

    Returns
    -------
    BinomialTree
        The fitted tree. Every function that prices on a trinomial tree prices on it too.

    Examples
    --------
    >>> from analysis.options import fit_binomial_tree
    >>> from analysis.valuation import bootstrap
    >>> curve = bootstrap([1, 2, 3], [0.035, 0.04, 0.045], frequency=1)
    >>> fit_binomial_tree(curve, 0.10, years=3, steps=3).rates(1).round(5).tolist()
    [0.04074, 0.04976]
    """
    if model not in _MODELS:
        raise unknown_name("model", str(model), _MODELS)
    if not 0 <= volatility <= 1:
        raise InputError(
            f"The volatility must lie between 0 and 100%, got {volatility:g}. Write 10% as 0.10."
        )
    step = step_length(curve, years, steps)
    tree, prices = BinomialTree(curve, volatility, model, step, np.zeros(int(steps))), np.ones(1)
    for each, target in enumerate(curve.discount(tree.times[1:])):
        tree.centres[each] = tree._centre(each, prices, target)
        prices = tree._carried_forward(prices, each)
    return tree
