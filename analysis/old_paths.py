"""Where each module and name of an earlier release lives now.

The notebooks that students were handed import modules that have since been moved or joined. An
import hook serves the old paths from the two tables below, so that those notebooks keep running.
Nothing is imported until it is asked for. All paths are written without the leading `analysis.`.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

# An old module, and the modules that now hold its names. The old module may still exist, in
# which case only the names that it has lost are looked for in the others.
MOVED: dict[str, list[str]] = {
    # claims
    # cli
    "cli.market": ["cli.options", "calculators.market"],
    # display
    # files
    "files.bond_rows": ["files.positions.bonds"],
    "files.cash_flow_rows": ["files.positions.cash_flows"],
    "files.cell_formats": ["files.tables.cell_formats"],
    "files.columns": ["files.tables.columns"],
    "files.curve_layouts": ["files.curves.labels"],
    "files.dates": ["files.tables.dates"],
    "files.delimited": ["files.tables.delimited"],
    "files.headings": ["files.tables.headings"],
    "files.margins": ["files.tables.margins", "files.positions.totals"],
    "files.matching": ["files.positions.matching"],
    "files.numerals": ["files.tables.numerals"],
    "files.position_roles": ["files.positions.roles"],
    "files.position_rows": ["files.positions.rows"],
    "files.quotes": ["files.curves.quotes"],
    "files.reading": ["files.tables.reading"],
    "files.scope": ["files.positions.scope"],
    "files.table": ["files.tables.table"],
    "files.uniform": ["files.tables.columns"],
    "files.words": ["files.tables.words", "files.positions.habits"],
    "files.workbook": ["files.tables.workbook"],
    "files.writing": ["writing"],
    # options
    "options.induction": ["options.pricing"],
    "options.lattice": ["options.tree"],
    "options.spreads": ["options.pricing"],
    # portfolios
    "portfolios.bank_conflicts": ["portfolios.banks.allocation"],
    "portfolios.bank_items": ["portfolios.banks.items"],
    "portfolios.conditions": ["portfolios.matching.conditions"],
    "portfolios.convexity_gap_bank": ["portfolios.banks.goal_programme"],
    "portfolios.dedication": ["portfolios.matching.dedication"],
    "portfolios.gap_bank": ["portfolios.banks.gaps"],
    "portfolios.glpk": ["portfolios.lp.errors", "portfolios.lp.optimizer", "portfolios.lp.proofs"],
    "portfolios.goal_programming": ["portfolios.lp.goals"],
    "portfolios.linear_program": ["portfolios.lp.program", "portfolios.lp.translation"],
    "portfolios.lp_format": ["portfolios.lp.export"],
    "portfolios.m_absolute_match": ["portfolios.matching.immunization"],
    "portfolios.m_vector_bank": ["portfolios.banks.allocation"],
    "portfolios.m_vector_match": ["portfolios.matching.immunization"],
    "portfolios.matching": ["portfolios.matching.problems"],
    "portfolios.offers": ["portfolios.matching.offers"],
    "portfolios.redington": ["portfolios.matching.immunization"],
    "portfolios.scaling": ["portfolios.lp.glpk"],
    "portfolios.shocked_bank": ["portfolios.banks.allocation"],
    "portfolios.solver": ["portfolios.lp.solver"],
    "portfolios.whole_lots": ["portfolios.matching.whole_lots"],
    # publishing
    "publishing.parameters": ["publishing.parameter_text"],
    # studies
    "studies.history.answers": ["studies.history.contest"],
    "studies.history.contenders": ["studies.history.contest"],
    "studies.history.twists": ["studies.history.curves"],
    "studies.loan_oas.tree_checks": ["studies.loan_oas.checks"],
    "studies.loan_oas.loan_checks": ["studies.loan_oas.checks"],
    "studies.meng.identities": ["studies.meng.formula_checks"],
    "studies.meng.closed_forms": ["studies.meng.formula_checks"],
    "studies.meng.statements": ["studies.meng.formula_checks"],
    "studies.meng.measuring": ["studies.meng.checks"],
    "studies.meng.immunizing": ["studies.meng.checks"],
    "studies.meng.matches": ["studies.meng.checks"],
    "studies.yang_cheng.formula_checks": ["studies.yang_cheng.checks"],
    "studies.yang_cheng.table_checks": ["studies.yang_cheng.checks"],
    "studies.yang_cheng.allocation_checks": ["studies.yang_cheng.checks"],
    "studies.yang_cheng.second_shift": ["studies.yang_cheng.shift"],
    "studies.wang_zhang.formula_checks": ["studies.wang_zhang.bank_checks"],
    "studies.wang_zhang.sensitivity_checks": ["studies.wang_zhang.bank_checks"],
    # valuation
    "valuation.svensson_search": ["valuation.svensson_fit"],
    "valuation.sensitivities": ["valuation.measures"],
}

# A name in an old module, and what it is now called, with its module.
RENAMED: dict[str, str] = {
    "cli.market.Market": "calculators.market.MarketCurve",
    "options.induction.Schedule": "options.pricing.LoansOnTree",
    "publishing.build.build_site": "publishing.build.build_book",
    "portfolios.dedication.Schedule": "portfolios.matching.dedication.CoverSchedule",
}

_PREFIX = "analysis."


def install() -> None:
    """Serve the old paths from now on. Importing `analysis` calls this."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)


class _Finder:
    """Takes over the import of the modules that the tables mention, and of no others."""

    @staticmethod
    def find_spec(
        fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        name = fullname.removeprefix(_PREFIX)
        if name == fullname or not (name in MOVED or _has_old_members(name)):
            return None
        spec = PathFinder.find_spec(fullname, path)
        if spec is None or spec.origin is None:
            return ModuleSpec(fullname, _VanishedModuleLoader(fullname, ""))
        spec.loader = _LivingModuleLoader(fullname, spec.origin)
        return spec


class _LivingModuleLoader(SourceFileLoader):
    """Runs a module's own file, and then lets it answer to its old names as well."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _serve_old_names(module)


class _VanishedModuleLoader(SourceFileLoader):
    """Makes a module that has no file any more, and holds nothing but its old names."""

    def exec_module(self, module: ModuleType) -> None:
        _serve_old_names(module)
        name = module.__name__.removeprefix(_PREFIX)
        homes = [import_module(_PREFIX + home) for home in MOVED.get(name, [])]
        for home in reversed(homes):
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})
        vars(module).update({old: _renamed(f"{name}.{old}") for old in _members(name, RENAMED)})


def _serve_old_names(module: ModuleType) -> None:
    name = module.__name__.removeprefix(_PREFIX)
    if _members(name, MOVED):
        vars(module).setdefault("__path__", [])  # only a package may have modules inside it
    vars(module)["__getattr__"] = partial(_old_member, name, vars(module).get("__getattr__"))


def _old_member(name: str, own_getattr: object, member: str) -> object:
    path = f"{name}.{member}"
    if path in RENAMED:
        return _renamed(path)
    if path in MOVED:
        return import_module(_PREFIX + path)
    # `from package import module` asks for the attribute before it imports the module.
    if not member.startswith("__") and not _is_submodule(name, member):
        for home in MOVED.get(name, []):
            if member in (members := vars(import_module(_PREFIX + home))):
                return members[member]
    if callable(own_getattr):
        return own_getattr(member)
    raise AttributeError(f"module {_PREFIX + name!r} has no attribute {member!r}")


def _is_submodule(name: str, member: str) -> bool:
    folders = vars(sys.modules[_PREFIX + name]).get("__path__", [])
    return PathFinder.find_spec(f"{_PREFIX}{name}.{member}", folders) is not None


def _renamed(path: str) -> object:
    home, _, member = RENAMED[path].rpartition(".")
    return getattr(import_module(_PREFIX + home), member)


def _has_old_members(name: str) -> bool:
    return bool(_members(name, MOVED) or _members(name, RENAMED))


def _members(name: str, table: dict) -> list[str]:
    """The last parts of the table's paths that lie directly inside the module `name`."""
    parts = (path.rpartition(".") for path in table)
    return [member for parent, _, member in parts if parent == name]
