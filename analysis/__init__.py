"""The computation behind ratebook. Rates are decimals and times are years throughout."""

from analysis import old_paths

__version__ = "0.2.0"
__all__ = ["__version__"]

old_paths.install()
