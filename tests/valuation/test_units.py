import pytest

from analysis.errors import InputError
from analysis.valuation.units import has_unit, parse_rate, parse_ratio, parse_typed_rate


@pytest.mark.parametrize(
    "text", ["5.73%", " 5.73 % ", "573bp", "573 bps", "57.3‰", "0.0573", "５.７３％"]
)
def test_a_rate_reads_the_same_in_any_unit(text):
    assert parse_rate(text) == 0.0573


@pytest.mark.parametrize("text", ["", "%", "five", "nan", "inf%", "5,73%"])
def test_text_that_is_no_rate(text):
    with pytest.raises(InputError, match="not a rate"):
        parse_rate(text)


def test_a_unit_is_seen_in_any_spelling():
    assert all(map(has_unit, ["5％", "25 BPS ", "3‰"]))
    assert not any(map(has_unit, ["5", "5.", 5]))


def test_a_bare_five_is_never_five_hundred_per_cent():
    for read in (parse_typed_rate, parse_ratio):
        with pytest.raises(InputError, match=r"500%.*0\.05"):
            read("5")
    assert (parse_typed_rate("500%"), parse_ratio(1)) == (5, 1)
