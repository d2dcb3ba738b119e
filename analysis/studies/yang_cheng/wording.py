"""A bank's limits in words, for the chapter's table."""

from collections.abc import Mapping, Sequence

from analysis.studies.yang_cheng.inputs import Inputs
from analysis.text import listed_in_words

_MOST_NAMES = 3
_BOUNDS = {"at_least": "at least {}", "at_most": "at most {}", "exactly": "exactly {}"}


def limits_in_words(inputs: Inputs) -> list[dict[str, str]]:
    """Describe each of a bank's limits as one row of a table.

    Parameters
    ----------
    inputs
        The chapter's parameters.

    Returns
    -------
    list of dict
        For each limit, its name, the assets that it bounds, the bound in money, and the share of
        other items from which that bound comes.

    Examples
    --------
    >>> from analysis.studies import yang_cheng
    >>> liquidity = yang_cheng.limits_in_words(yang_cheng.Inputs.published())[3]
    >>> liquidity["Must be"], liquidity["Which is"]
    ('at least 2,000', '25% of Demand deposits')
    >>> yang_cheng.limits_in_words(yang_cheng.Inputs.published())[0]["Which is"]
    '0.6% of 6 liabilities that total 86,000'
    """
    owed = {debt.name: debt.amount for debt in inputs.bank.liabilities}
    rows = []
    for terms, limit in zip(inputs.limits, inputs.bank.limits, strict=True):
        amount = f"{min(abs(limit.lower), abs(limit.upper)):,.10g}"
        basis = _share_of(100 * terms.bound, terms.of, owed) if terms.of else ""
        if set(terms.of) & set(limit.weights):  # a share of assets is not yet an amount
            amount, basis = basis, ""
        rows.append(
            {
                "Limit": terms.name,
                "Applies to": _listed(terms.assets),
                "Must be": _BOUNDS[terms.side].format(amount),
                "Which is": basis,
            }
        )
    return rows


def _share_of(percent: float, names: Sequence[str], owed: Mapping[str, float]) -> str:
    """Describe a long list of liabilities by its total, and any other list by its names."""
    if len(names) > _MOST_NAMES and all(name in owed for name in names):
        total = sum(owed[name] for name in names)
        return f"{percent:g}% of {len(names)} liabilities that total {total:,.10g}"
    return f"{percent:g}% of {_listed(names)}"


def _listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMES:
        return f"{names[0]} and {len(names) - 1} more items"
    return listed_in_words(names)
