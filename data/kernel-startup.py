"""Lets a new kernel explain a cell of ratebook that is run before the cells above it.

IPython runs this file when it starts. Nothing is imported until a name turns out to be missing,
and any notebook but ours then gets its usual traceback.
"""


def _ratebook_explain(shell, kind, error, trace, tb_offset=None):
    try:
        from analysis.lesson import explain
    except Exception:  # The user's own folder may hold another module called `analysis`.
        return shell.showtraceback((kind, error, trace))
    return explain(shell, kind, error, trace)


get_ipython().set_custom_exc((NameError,), _ratebook_explain)  # noqa: F821
