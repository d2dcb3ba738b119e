"""From a chapter's code to its entries, and from what it shows to Chinese."""

from dataclasses import replace

import pytest

from analysis.languages import Translator
from analysis.languages.catalogues import Entry
from analysis.languages.extraction import _from_code

CODE = '''
verdict = f"It passes by {margin:.1%}." if margin > 0 else "It fails."
say(f"""
    The price is {1e4 * price:,.2f} at {rate:.0%}, so $P_{{t}}$ falls. {verdict} See {name}.

    - Cash
""")
if currency == "United States":
    ax.legend(loc="upper left")
print("Gap {:+.2f}".format(gap))
'''
CHINESE = {
    "It passes by {margin}.": "它以 {margin} 的余量通过。",
    "It fails.": "它未通过。",
    "The price is {price} at {rate}, so $P_{t}$ falls.": "在 {rate} 时为 {price}，$P_{t}$ 下降。",
    "See {name}.": "见 {name}。",
    "Cash": "现金",
    "Gap {value}": "缺口 {value}",
}


@pytest.fixture
def words():
    return Translator(replace(e, chinese=CHINESE[e.english]) for e in _from_code(CODE, ""))


def test_the_entries_are_whole_sentences_whose_placeholders_are_names():
    entries = {entry.english: entry.placeholders for entry in _from_code(CODE, "")}
    assert list(entries) == list(CHINESE)
    assert entries["The price is {price} at {rate}, so $P_{t}$ falls."] == ("price", "rate")


@pytest.mark.parametrize(
    ("english", "chinese"),
    [
        (
            "The price is 1,000.50 at 8%, so $P_{t}$\nfalls. It passes by −0.5%. See Cash.",
            "在 8% 时为 1,000.50，$P_{t}$ 下降。它以 −0.5% 的余量通过。见现金。",
        ),
        ("It passes by 1%. It passes by 2%.", "它以 1% 的余量通过。它以 2% 的余量通过。"),
        ("## Cash\n\n- Cash\n- *It fails.*", "## 现金\n\n- 现金\n- *它未通过。*"),
        ("| Cash | 1 to 2 |\n|---|---|", "| 现金 | 1 至 2 |\n|---|---|"),
        ("```\nCash\n```\n\n$$\n\\text{Cash}\n$$", "```\nCash\n```\n\n$$\n\\text{Cash}\n$$"),
        ("<p>Cash &amp;<code>Cash</code></p>", "<p>现金 &amp;<code>Cash</code></p>"),
        ("| Cash | 1940s |", "| 现金 | 1940 年代 |"),
        ("See March 1980.", "见 1980 年 3 月。"),
        ("It fails. It fails badly.", "〔未译〕It fails. It fails badly."),
    ],
)
def test_what_is_shown_keeps_its_values_and_its_markup(words, english, chinese):
    assert words.markdown(english) == chinese


def test_a_users_name_stays_text(words):
    from analysis.display import literal

    name = literal("<b>*My {price}*")
    assert words.markdown(f"See {name}.") == f"见 {name}。"


def test_printed_columns_stay_under_each_other(words):
    assert (
        words.printed("Cash      +1.00\nmine      -2.00\n") == "现金      +1.00\nmine      -2.00\n"
    )


def test_a_label_that_fills_its_column_keeps_it():
    words = Translator([Entry("Parallel down", (), "下移"), Entry("Year 2 only", (), "仅第 2 年")])
    printed = words.printed("Parallel down +2.26\nYear 2 only   -1.00")
    assert printed == f"下移{' ' * 10}+2.26\n仅第 2 年{' ' * 5}-1.00"


def test_a_figure_is_translated_only_while_it_is_drawn(words, recwarn):
    from analysis.display import figure
    from analysis.languages.outputs import relabelled

    canvas, axes = figure()
    axes.barh(["Cash", "Mine"], [1, 2])
    axes.set_title("Gap 3")

    def shown():
        canvas.draw_without_rendering()
        return [axes.get_title("left"), *(each.get_text() for each in axes.get_yticklabels())]

    with relabelled(canvas, words):
        assert shown() == ["缺口 3", "现金", "Mine"]
    assert shown() == ["Gap 3", "Cash", "Mine"]
    assert not [each for each in recwarn if "Glyph" in str(each.message)]


def test_an_id_is_never_translated_and_takes_in_no_later_sentence():
    entries = [Entry("It rests on {ids}.", ("ids",), "它依赖于 {ids}。"), Entry("Pool", (), "池")]
    words = Translator([*entries, Entry("It is lost.", (), "它已丢失。")])
    assert words.passage("It rests on pool. It is lost.") == "它依赖于 pool。它已丢失。"


def test_homework_is_translated_although_its_links_are_gone():
    words = Translator([Entry("Read [the terms](glossary.md).", (), "请读[术语](glossary.md)。")])
    assert words.passage("Read the terms.") == "请读术语。"
