"""Swaps and deposits, each taken apart into plain bonds and loans, which are called its legs.

A kind of instrument is one class here. Its fields are the terms that only it has, `faults` refuses
the terms that make no sense, and `legs` says what it is made of. Values, shocks, the repricing gap
and income all follow from the legs.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from analysis.valuation.arrays import Flags, Floats, Indices
from analysis.valuation.instruments.conventions import CONVENTIONS, DEFAULT_CONVENTION
from analysis.valuation.instruments.terms import (
    AT_MATURITY,
    BLANK,
    BULLET,
    EQUAL_PRINCIPAL,
    TOMORROW,
    Check,
    InstrumentTerms,
    falls_between_months,
    share_check,
)

DIRECTIONS = ("pay fixed", "receive fixed")
# Basel's caps on the core's share and on its average life in years (d368, paragraphs 114 and 115).
DEPOSIT_CAPS = {"retail transactional": (0.9, 5.0), "retail": (0.7, 4.5), "wholesale": (0.5, 4.0)}

_NO_DATE = np.datetime64("NaT", "D")
_LONGEST_CORE_YEARS = 50


class Behaviour(NamedTuple):
    """The numbers by which a scenario multiplies what customers are assumed to do."""

    prepayment: float = 1
    early_redemption: float = 1
    core_share: float = 1


ASSUMED, CONTRACTUAL = Behaviour(), Behaviour(0, 0, 0)


class Leg(NamedTuple):
    """A share of each instrument's face, and the terms in which that share differs from it."""

    share: Floats
    changes: Mapping[str, Any]


class Kind(ABC):
    """The terms of one kind, with an entry for every instrument. Other kinds leave them blank."""

    @property
    @abstractmethod
    def applies(self) -> Flags:
        """Which instruments are of this kind."""

    @abstractmethod
    def faults(self, terms: InstrumentTerms) -> list[Check]:
        """Where the terms make no sense, which term is at fault, and why."""

    @abstractmethod
    def legs(self, terms: InstrumentTerms, behaviour: Behaviour) -> list[Leg]:
        """The plain instruments that together make the same payments."""

    def defaults(self, stated: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        """The ordinary terms that this kind may leave out, filled in."""
        return {}


@dataclass(frozen=True, eq=False)
class Swaps(Kind):
    """To receive fixed is to own a fixed-rate bond and owe a floater. Their principals cancel."""

    direction: Indices = field(metadata={"names": DIRECTIONS})
    floating_frequency: Floats
    current_fixing: Floats

    @property
    def applies(self) -> Flags:
        return self.direction != BLANK

    def defaults(self, stated: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        """A floater may give its fixing in place of the coupon that is now running."""
        from_fixing = ~self.applies & np.isnan(stated["coupon_rate"])
        running = self.current_fixing + stated["margin"]
        return {"coupon_rate": np.where(from_fixing, running, stated["coupon_rate"])}

    def legs(self, terms: InstrumentTerms, behaviour: Behaviour) -> list[Leg]:
        receives = np.where(self.direction == DIRECTIONS.index("receive fixed"), 1.0, -1.0)
        frequency, margin = self._frequency(terms), np.nan_to_num(terms.margin)
        # A swap never trades ex-dividend.
        usual = list(CONVENTIONS).index(DEFAULT_CONVENTION)
        convention = np.where(terms.rule("ex_dividend_days") > 0, usual, terms.convention)
        fixed = {"margin": np.nan, "reset_years": np.nan, "convention": convention}
        floating = {
            "coupon_rate": self.current_fixing + margin,
            "margin": margin,
            "frequency": frequency,
            "first_coupon": np.where(frequency == terms.frequency, terms.first_coupon, _NO_DATE),
        }
        return [Leg(receives, fixed), Leg(-receives, floating)]

    def faults(self, terms: InstrumentTerms) -> list[Check]:
        swap, frequency = self.applies, self._frequency(terms)
        has_floating_leg = (self.floating_frequency > 0) | (np.abs(self.current_fixing) > 0)
        is_floater = np.abs(terms.coupon_rate - self.current_fixing - terms.margin) < 5e-5
        is_floater &= (frequency == terms.frequency) | (frequency == 0)
        is_plain = (terms.repayment == BULLET) & (terms.redemption == 100) & ~terms.prepays
        return [
            (
                ~swap & has_floating_leg & ~is_floater,
                "direction",
                "has the floating leg of a swap, but no direction. Write 'pay fixed' or 'receive "
                "fixed' as its direction. If it is a floater, give only its coupon and its margin.",
            ),
            (
                swap & np.isnan(terms.coupon_rate),
                "coupon_rate",
                "is a swap, so it needs its fixed rate as its coupon.",
            ),
            (
                swap & (terms.face < 0),
                "face",
                "is a swap with a negative notional. Write the notional without its sign, and let "
                "the direction say who pays the fixed rate.",
            ),
            (
                swap & ~is_plain,
                "repayment",
                "is a swap whose notional changes, which cannot be valued. Leave its repayment, "
                "redemption and prepayment blank, and write each step of the notional as a swap.",
            ),
            (
                swap & ~((frequency > 0) & (frequency <= 365)),
                "floating_frequency",
                "needs a floating frequency of more than 0 and at most 365 payments a year.",
            ),
            (
                swap & terms.is_dated & falls_between_months(frequency),
                "floating_frequency",
                "has a maturity date, so its floating payments must be a whole number of months "
                "apart. Give its life in years instead.",
            ),
            (np.isinf(self.current_fixing), "current_fixing", "needs a finite current fixing."),
        ]

    def _frequency(self, terms: InstrumentTerms) -> Floats:
        return np.where(np.isnan(self.floating_frequency), terms.frequency, self.floating_frequency)


@dataclass(frozen=True, eq=False)
class DemandDeposits(Kind):
    """A deposit with no maturity: a core that runs off month by month, and a rest that may go."""

    core_share: Floats
    stable_share: Floats
    beta: Floats
    core_years: Floats
    deposit_class: Indices = field(metadata={"names": tuple(DEPOSIT_CAPS)})

    @property
    def applies(self) -> Flags:
        return self.stated_share > 0

    @property
    def stated_share(self) -> Floats:
        """The core's share before Basel's caps, or NaN if no term gives one."""
        return np.where(np.isnan(self.core_share), self._share_from_beta, self.core_share)

    @property
    def capped(self) -> tuple[Floats, Floats]:
        """The core's share and its average life, within the caps of the deposit's class."""
        caps = np.array([*DEPOSIT_CAPS.values(), (1, np.inf)])  # a blank class finds the last
        most_share, most_years = caps[self.deposit_class].T
        return np.minimum(self.stated_share, most_share), np.minimum(self.core_years, most_years)

    def has_no_maturity(self, stated: Mapping[str, np.ndarray]) -> Flags:
        """Which instruments are described as deposits, and give no maturity."""
        is_deposit = ~np.isnan(self.stated_share) | (self.deposit_class != BLANK)
        no_life = np.isnan(stated["years"]) | (stated["years"] == 0)
        return is_deposit & no_life & np.isnat(stated["maturity"])

    def defaults(self, stated: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        """By its contract, a deposit with no maturity is repaid tomorrow, at its face."""
        on_demand = self.has_no_maturity(stated)
        overnight = {"years": TOMORROW, "original_years": 0, "repayment": AT_MATURITY}
        return {term: np.where(on_demand, new, stated[term]) for term, new in overnight.items()}

    def legs(self, terms: InstrumentTerms, behaviour: Behaviour) -> list[Leg]:
        share, life = self.capped
        core = behaviour.core_share * share
        # Equal parts after 1, 2, ... n months have an average life of (n + 1) / 24 years.
        months = np.maximum(np.floor(24 * life - 1 + 0.5), 1)
        running_off = _undated(months / 12, frequency=12, repayment=EQUAL_PRINCIPAL)
        return [Leg(1 - core, {}), Leg(core, running_off)]

    def faults(self, terms: InstrumentTerms) -> list[Check]:
        has_core = self.applies
        return [
            share_check("core_share", self.core_share),
            share_check("stable_share", self.stable_share),
            share_check("beta", self.beta),
            (
                np.abs(self.core_share - self._share_from_beta) > 0.005,
                "core_share",
                "has a core share that is not its stable share times (1 − beta). Give the core "
                "share, or else the stable share and beta.",
            ),
            (
                has_core & ~(self.core_years > 0),
                "core_years",
                "has a core share, but no life for it. Give the core's average life in years as "
                "its 'core years'.",
            ),
            (
                has_core & (self.core_years > _LONGEST_CORE_YEARS),
                "core_years",
                f"has a core with an average life of over {_LONGEST_CORE_YEARS} years. Write its "
                "'core years' in years, and not in months.",
            ),
            (
                np.isnan(self.stated_share) & (self.core_years > 0),
                "core_share",
                "has a life for its core, but no core share. Give its 'core share' or its 'beta'.",
            ),
            (
                has_core & (terms.is_floating | terms.prepays),
                "core_share",
                "has a core, which stays at an unchanged rate and runs off evenly. Leave its "
                "margin and its prepayment blank.",
            ),
        ]

    @property
    def _share_from_beta(self) -> Floats:
        stable = np.where(np.isnan(self.stable_share), 1, self.stable_share)
        share = stable * (1 - np.where(np.isnan(self.beta), 0, self.beta))
        return np.where(np.isnan(self.stable_share) & np.isnan(self.beta), np.nan, share)


@dataclass(frozen=True, eq=False)
class TermDeposits(Kind):
    """A deposit for a fixed term, of which a share is withdrawn tomorrow at its face."""

    early_redemption: Floats

    @property
    def applies(self) -> Flags:
        return self.early_redemption > 0

    def legs(self, terms: InstrumentTerms, behaviour: Behaviour) -> list[Leg]:
        withdrawn = np.minimum(behaviour.early_redemption * self.early_redemption, 1)
        at_face = _undated(TOMORROW, repayment=AT_MATURITY, coupon_rate=0)
        return [Leg(1 - withdrawn, {}), Leg(withdrawn, at_face)]

    def faults(self, terms: InstrumentTerms) -> list[Check]:
        return [share_check("early_redemption", self.early_redemption)]


KINDS: tuple[Any, ...] = (Swaps, DemandDeposits, TermDeposits)
# Each term of a kind, with the names that it may take if it is not a number.
KIND_TERMS = {term.name: term.metadata.get("names") for kind in KINDS for term in fields(kind)}


def _undated(years: Floats | float, **changes: Any) -> dict[str, Any]:
    """The changes that make a leg a fixed-rate loan of so many years, which starts today."""
    dates = dict.fromkeys(["maturity", "issue_date", "first_coupon"], _NO_DATE)
    blanks = dict.fromkeys(["margin", "reset_years", "payment"], np.nan)
    return dates | blanks | {"years": years, "original_years": years, "redemption": 100} | changes
