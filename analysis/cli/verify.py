"""`ratebook verify`."""

import shutil
import textwrap
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import click

from analysis.cli.output import notice, output_options, print_csv, print_json, print_table
from analysis.errors import InputError, NoSolutionError
from analysis.text import printable

if TYPE_CHECKING:
    from analysis.claims import Judgement
    from analysis.papers import PaperReview


@click.command()
@click.argument("targets", nargs=-1, metavar="[SOURCE, CLAIM-ID or PAPER.yml]...")
@click.option("--find", metavar="VALUE", help="Look a claim of the book up by its printed value.")
@click.option(
    "--report",
    "page",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="PAGE.html",
    help="For a paper of your own, also write one web page to attach to a review.",
)
@output_options
def verify(
    targets: tuple[str, ...], find: str | None, page: Path | None, output_format: str
) -> None:
    """Recompute the numbers that the book's sources print, or those of a paper of your own.

    Sources: chen, meng, yang-cheng, loan-oas, wang-zhang. Exits with 1 where a computed verdict
    differs from the recorded one, not because a source is wrong.

    To check another paper, list its numbers in a YAML file. `ratebook init` hands out an example.

    \b
    ratebook verify
    ratebook verify chen.duration
    ratebook verify --find 456.27
    ratebook verify --output claims.csv
    ratebook verify examples/paper.yml --report review.html
    """
    if any(map(_names_a_file, targets)):
        if len(targets) > 1 or find is not None:
            raise InputError("Give one paper's file by itself, with no other name and no --find.")
        _verify_paper(Path(targets[0]), page, output_format)
    elif page is not None:
        raise InputError(
            "--report needs the file of a paper, as in `ratebook verify paper.yml --report "
            "review.html`. The reports on the book's own sources are pages of the book."
        )
    else:
        _verify_sources(targets, find, output_format)


def _names_a_file(target: str) -> bool:
    path = Path(target)
    return path.suffix.lower() in (".yml", ".yaml") or path.name != target


def _verify_paper(path: Path, page: Path | None, output_format: str) -> None:
    from analysis.papers import verify_paper

    review = verify_paper(path)
    if page is not None:
        review.write_report(page)
        notice(f"Wrote {page}.")
    if output_format == "json":
        print_json({"claims": [each.record() for each in review.claims]})
    elif output_format == "csv":
        print_csv([each.flat_record() for each in review.claims])
    else:
        _print_review(review)
    for message in review.notices:
        notice(message)
    if failed := [each.claim.id for each in review.claims if not each.passes]:
        raise NoSolutionError(
            "These claims are not reproduced, and the file does not record the verdict that they "
            f"get: {', '.join(failed)}."
        )


def _print_review(review: "PaperReview") -> None:
    from analysis.claims.report import ours_in_words

    click.echo(f"{_wrapped(review.source, '')}\n\n{_wrapped(review.summary, '')}\n")
    print_table(
        [
            {
                "claim": each.claim.id,
                "printed": each.claim.printed,
                "ours": "" if each.claim.missing else ours_in_words(each),
                "unit": each.claim.unit,
                "verdict": each.verdict,
            }
            for each in review.claims
        ]
    )
    for each in review.claims:
        if each.verdict != "reproduced":
            claim = each.claim
            where = f" ({claim.location})" if claim.location else ""
            click.echo("\n" + printable(f"{each.verdict}: {claim.id}{where}"))
            replay = f"The replay is {claim.replay.text}." if claim.replay else ""
            for words in filter(None, [each.evidence, replay, claim.explanation, *each.hints]):
                click.echo(_wrapped(words, "  "))


def _verify_sources(targets: tuple[str, ...], find: str | None, output_format: str) -> None:
    from analysis.claims import audit, report

    judgements = audit.verify(*targets, find=find)
    if output_format == "json":
        print_json({"claims": [report.record(judgement) for judgement in judgements]})
    elif output_format == "csv":
        print_csv([report.flat_record(judgement) for judgement in judgements])
    elif find is not None or any("." in target for target in targets):
        click.echo("\n\n".join(_in_full(judgement) for judgement in judgements))
    else:
        _print_overview(judgements)
    changed = [judgement for judgement in judgements if not judgement.as_recorded]
    for each in changed:
        notice(
            f"{each.claim.id}: recorded {each.claim.verdict}, now {each.verdict}. {each.evidence}"
        )
    if changed:
        raise NoSolutionError(
            f"{len(changed)} of {len(judgements)} verdicts differ from the record."
        )


def _print_overview(judgements: list["Judgement"]) -> None:
    from analysis.claims import findings, report

    print_table(findings.counts_by_source(judgements))
    click.echo("\n" + _wrapped(findings.findings_in_words(judgements), ""))
    for kind, found in groupby(findings.findings(judgements), lambda finding: finding.kind):
        click.echo(f"\n{findings.HEADINGS[kind]}\n{'-' * len(findings.HEADINGS[kind])}")
        for finding in found:
            root, claim, count = finding.root, finding.root.claim, len(finding.followers)
            ours = report.ours_in_words(root)
            printed = f"“{claim.printed}”" if claim.number is None else claim.printed
            values = f"printed {printed} {claim.shown_unit}".strip()
            values += f", ours {ours}" if ours and root.verdict != "unverifiable" else ""
            more = f" (and {count} more from this cause)" if count else ""
            click.echo(f"\n{root.verdict}: {claim.id}{more}")
            click.echo(_wrapped(f"{claim.description}: {values}. {claim.explanation}", "  "))


def _in_full(judgement: "Judgement") -> str:
    from analysis.claims import report

    claim = judgement.claim
    ours = report.ours_in_words(judgement)
    is_stand_in = judgement.verdict == "unverifiable" and not judgement.optimal_range
    fields = {
        "claim": claim.description,
        "location": claim.location,
        "printed": f"{claim.printed} {claim.shown_unit}",
        "stand-in" if is_stand_in else "ours": ours and f"{ours} {claim.shown_unit}",
        "verdict": judgement.verdict,
        "severity": claim.severity,
        "note": claim.maybe_our_copy and "The fault may be our copy's, and not the authors'.",
        "cause": claim.cause,
        "why": claim.explanation,
        "follows": claim.write_up and claim.write_up.consequence,
        "evidence": judgement.evidence,
        "function": report.function_name(judgement),
        "chapter": f"{claim.source}, under “{claim.section}”",
    }
    lines = [_wrapped(str(value), f"  {label:<10}") for label, value in fields.items() if value]
    return "\n".join([claim.id, *lines])


def _wrapped(text: str, lead: str) -> str:
    width = min(100, shutil.get_terminal_size((100, 24)).columns)
    indent = " " * len(lead)
    return textwrap.fill(
        printable(text),
        width,
        initial_indent=lead,
        subsequent_indent=indent,
        break_long_words=False,
    )
