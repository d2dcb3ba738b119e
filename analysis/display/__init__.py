"""What a chapter shows: sentences, tables, figures and verdicts, each in one style."""

from analysis.display.exercises import answer_checker, show_solution, start_lesson
from analysis.display.figures import figure, log_scale, show_figure
from analysis.display.prose import literal, say, show_code
from analysis.display.sliders import Slider, show_sliders
from analysis.display.tables import show_table
from analysis.display.verdicts import show_comparison, show_findings, show_summary

__all__ = [
    "Slider",
    "answer_checker",
    "figure",
    "literal",
    "log_scale",
    "say",
    "show_code",
    "show_comparison",
    "show_figure",
    "show_findings",
    "show_sliders",
    "show_solution",
    "show_summary",
    "show_table",
    "start_lesson",
]
