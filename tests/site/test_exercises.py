"""The answer boxes, compared with the marking that Python does in a notebook."""

import re

import numpy as np
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from nbformat import v4
from playwright.sync_api import expect

from analysis.display import exercises as display
from analysis.publishing.run_page import run_page
from analysis.studies.answers import BASIS_POINTS, DECIMAL, DOLLARS, PER_CENT, YEARS, Answer
from analysis.studies.catalog import CHAPTERS, exercises, study

pytestmark = pytest.mark.browser
# One call for all of an exercise's attempts, since a round trip for each would be slow.
SUBMIT = """(exercise, attempts) => attempts.map((typed) => {
    exercise.querySelector("input").value = typed;
    exercise.querySelector("form button").click();
    return exercise.querySelector("[role=status] .message").textContent;
})"""
# A bond at par with a coupon of 8% and six years to run has a modified duration of 4.62288.
CHEN_1 = -2_000_000 * 0.0025 * (1 - 1.08**-6) / 0.08


def as_text(markdown):
    return BeautifulSoup(MarkdownIt().renderInline(markdown), "html.parser").get_text()


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_exercise_answers_as_the_notebook_does(visit, chapter):
    page, inputs = visit(f"book/{chapter}.html"), study(chapter).Inputs.published()
    answers = [exercise(inputs) for exercise in exercises(chapter).EXERCISES]
    expect(page.locator("form.ratebook-answer:visible")).to_have_count(len(answers))
    for number, answer in enumerate(answers, start=1):
        exercise = page.locator(f"#exercise-{number}")
        attempts = [
            (target + share * allowed).tolist()
            for target, allowed, _ in answer.cases()
            for share in (0, 0.99, -1.01)
            if np.isfinite(target).all()
        ]
        attempts += [[987654.321] * len(attempts[0]), [*attempts[0], 1.5]]
        typed = [", ".join(map(repr, attempt)) for attempt in attempts]
        expected = [as_text(answer.feedback(attempt)) for attempt in attempts]
        assert exercise.evaluate(SUBMIT, typed) == expected
        stated = re.search(r"\*\*(.+?)\*\*", answer.statement)[1]
        assert exercise.evaluate(SUBMIT, [stated])[0].startswith("Correct.")
    told = r"[Rr]un (?:the|this|that) (?:next )?cell|not tried this exercise|Replace None"
    assert not re.findall(told, page.locator("article").text_content())


# What is typed, the exercise's unit, and what it means.
TYPED = [
    *[(text, DOLLARS, -23114.4) for text in ("−23,114.4", "-23 114.4", "－２３，１１４．４")],
    *[(text, DOLLARS, -23114.4) for text in ("-$23,114.40", "- 23'114.4", "-2.31144E4")],
    *[(text, DOLLARS, 1234567) for text in ("1,234,567", "1\u202f234\u202f567", "+1_234_567.")],
    *[(text, DECIMAL, 0.05) for text in ("5%", " 5 ％", ".05", "5e−2", "5 × 10^-2", "500 bp")],
    ("5%", PER_CENT, 5),
    ("5%", BASIS_POINTS, 500),
    ("100,200", YEARS, 100200),
    *[(text, YEARS, [100, 200]) for text in ("100,200", "100 200", "[100, 200]", "100、200")],
    *[(text, YEARS, [1200, 3400.5]) for text in ("1,200 3,400.5", "1 200; 3 400.5")],
    ("(1%, −2.5%,3%)", DECIMAL, [0.01, -0.025, 0.03]),
]
# What is typed, and how many numbers are wanted. Each could be taken for a number that it is not.
REFUSED = [
    *[(text, 1) for text in ("0,84", "0,840", "4,6229", "1.234,5", "1,23,4", "1 2", "1,234 567")],
    *[(text, 1) for text in ("10²", "½", "1/2", "(5)", "5-", "--5", "0x10", "5%", "5 million")],
    *[(text, 1) for text in ("1e999", "NaN", "Infinity", ".", "<img src=x onerror=alert(1)>")],
    *[(text, 2) for text in ("100,200,300", "1,000", "5 - 3", "1,,2", "7")],
    ("1,200, 3,400", 4),
]


def page_of(answers, tab, tmp_path, monkeypatch):
    """Open the page of a run that has these exercises, from a file and with no server."""
    cells = [v4.new_markdown_cell("# A chapter")]
    checker = display.Checker(study("chen").Inputs.published())
    checker._exercises = [lambda _, answer=answer: answer for answer in answers]

    def ask(data, metadata, raw):
        shown = v4.new_output("display_data", data, metadata=metadata)
        cells.append(v4.new_code_cell(outputs=[shown]))

    monkeypatch.setattr(display, "display", ask)
    for number in range(1, len(answers) + 1):
        cells.append(v4.new_markdown_cell(f"### Exercise {number}: a title"))
        checker.ask(number)
        cells.append(v4.new_code_cell("mine = None", metadata={"tags": ["exercise"]}))
    file = tmp_path / "run.html"
    file.write_text(run_page(v4.new_notebook(cells=cells)), encoding="utf-8")
    tab.goto(file.as_uri())
    return [tab.locator(f"#exercise-{number}") for number in range(1, len(answers) + 1)]


@pytest.fixture
def tab(browser):
    """A phone with an empty memory and no network."""
    context = browser.new_context(viewport={"width": 375, "height": 700}, offline=True)
    yield context.new_page()
    context.close()


def test_numbers_are_read_as_people_type_them_or_else_refused(tab, tmp_path, monkeypatch):
    answers = [Answer(value, unit=unit, tolerance=1e-9) for _, unit, value in TYPED]
    answers += [Answer([1.0] * count, unit=YEARS) for _, count in REFUSED]
    boxes = page_of(answers, tab, tmp_path, monkeypatch)
    typed = [text for text, *_ in TYPED + REFUSED]
    told = [box.evaluate(SUBMIT, [text])[0] for box, text in zip(boxes, typed, strict=True)]
    expected = ["Correct."] * len(TYPED) + [as_text(a.wrong_form) for a in answers[len(TYPED) :]]
    assert list(zip(typed, told, strict=True)) == list(zip(typed, expected, strict=True))
    assert tab.locator("form img").count() == 0


def answer_by_keyboard(tab, site, text):
    tab.goto(f"{(site / 'book' / 'chen.html').as_uri()}#exercise-1")
    expect(tab.locator("#answer-1")).to_be_visible()
    for _ in range(5):  # The heading and the question may hold links.
        if not tab.evaluate("document.activeElement.id === 'answer-1'"):
            tab.keyboard.press("Tab")
    expect(tab.get_by_label("Your answer to exercise 1")).to_be_focused()
    tab.keyboard.type(text)
    tab.keyboard.press("Enter")
    return tab.locator("#exercise-1").get_by_role("status")


def test_a_right_answer_is_remembered_until_the_reader_asks_to_forget_it(tab, site):
    expect(answer_by_keyboard(tab, site, f"{CHEN_1:,.0f}")).to_contain_text("Correct.")
    tab.reload()
    expect(tab.locator("#answer-1")).to_have_value("-23,114")
    tab.locator("#answer-2").fill("1")
    tab.locator("#exercise-2").get_by_role("button", name="Check").click()
    expect(tab.locator("#exercise-2").get_by_role("status")).to_contain_text("Not yet.")

    tab.goto((site / "book" / "index.html").as_uri())
    progress, count = tab.locator(".ratebook-progress:visible"), len(exercises("chen").EXERCISES)
    expect(progress).to_have_text([f"You have done 1 of the {count} exercises."])
    tab.once("dialog", lambda question: question.accept())
    tab.get_by_text("Forget my answers").click()
    expect(progress).to_have_count(0)


def test_the_exercises_work_where_storage_is_blocked(tab, site):
    tab.add_init_script(
        "Object.defineProperty(window, 'localStorage', {get() { throw new Error('Blocked.'); }})"
    )
    expect(answer_by_keyboard(tab, site, f"{CHEN_1:.2f}")).to_contain_text("Correct.")
