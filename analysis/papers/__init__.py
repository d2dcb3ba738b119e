"""Checking a paper of your own, from a short file of its printed numbers."""

from analysis.papers.review import PaperReview, verify_paper
from analysis.papers.verdicts import ReviewedClaim

__all__ = ["PaperReview", "ReviewedClaim", "verify_paper"]
