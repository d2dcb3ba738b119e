"""What a catalogue may hold, and what happens to it when the English changes."""

import pytest
from click.testing import CliRunner

from analysis import paths
from analysis.claims.ledger import WriteUp, load_ledger
from analysis.errors import InputError
from analysis.languages import translator
from analysis.languages.catalogues import (
    Entry,
    all_catalogues,
    read_catalogue,
    stray_marks,
    write_catalogue,
)
from analysis.publishing.translations import main

ENGLISH = "At 5.25%, $P$ is {price}: see [`bond`](chen.ipynb)."
CHINESE = "在 5.25% 时，$P$ 为 {price}，见 [`bond`](chen.ipynb)。"


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.setattr(paths, "BOOK", tmp_path)
    return tmp_path


@pytest.mark.parametrize("name", all_catalogues())
def test_every_translation_in_the_book_is_accepted_and_shows_no_asterisks(name):
    assert not [entry.chinese for entry in read_catalogue(name) if stray_marks(entry)]


def test_bold_that_ends_in_a_mark_is_noticed():
    assert stray_marks(Entry("**By hand.** Take", (), "**手算。**取"))
    assert not stray_marks(Entry("**By hand.** Take", (), "**手算**。取"))


@pytest.mark.parametrize(
    ("old", "new", "what"),
    [
        ("{price}", "{price:.0f}", "placeholders"),
        ("{price}", "{price.__class__}", "placeholders"),
        ("{price}", "", "placeholders"),
        ("$P$", "$Q$", "mathematics"),
        ("`bond`", "`loan`", "code"),
        ("chen", "meng", "links"),
        ("5.25", "5.52", "numbers"),
        ("见", "<script>", "markup"),
    ],
)
def test_a_translation_that_changes_more_than_the_words_is_refused(book, old, new, what):
    write_catalogue("method", [Entry(ENGLISH, ("price",), CHINESE)])
    assert read_catalogue("method")[0].chinese == CHINESE
    write_catalogue("method", [Entry(ENGLISH, ("price",), CHINESE.replace(old, new))])
    with pytest.raises(InputError, match=rf"method.po, line \d+.*At 5.25%.*changes the {what}"):
        read_catalogue("method")


def test_a_changed_passage_is_marked_and_listed_and_keeps_its_draft(book):
    write_catalogue("method", [Entry("Title", (), "标题"), Entry("We judge it.", (), "我们判定。")])
    (book / "method.md").write_text(page := "# Title\n\nWe judge them.\n")
    assert translator("zh", "method").markdown(page) == "# 标题\n\n〔未译〕We judge them.\n"
    listed = CliRunner().invoke(main, ["method"]).output
    assert "1 of 2 entries" in listed and "We judge them." in listed
    assert [(e.chinese, e.draft) for e in read_catalogue("method")] == [
        ("标题", ""),
        ("", "我们判定。"),
    ]


def test_the_released_classes_keep_their_chinese_attributes():
    chen = {entry.english: entry.chinese for entry in read_catalogue("chen")}
    assert load_ledger("chen").name_zh == (chen.get("Chen") or "Chen")
    assert WriteUp("A", "B", "C", "甲", "乙", "丙").place_zh == "乙"
