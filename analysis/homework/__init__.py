"""Homework that differs from student to student, and its marks.

These are the functions behind `ratebook assign` and `ratebook mark`.
"""

from analysis.homework.assigning import Assignment, assign
from analysis.homework.marking import Marks, StudentMarks, mark

__all__ = ["Assignment", "Marks", "StudentMarks", "assign", "mark"]
