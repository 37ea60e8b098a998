"""Keeps importable the module paths that release 0.1.0 named in its settings or its manual.

A deployment may have copied those settings. Nothing in quaketag itself uses these paths.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "inspections.access": "inspections.core.access",
    "inspections.api.authentication": "inspections.people.api.authentication",
    "inspections.api.errors": "inspections.web.api.errors",
    "inspections.api.paging": "inspections.web.api.paging",
    "inspections.api.parsing": "inspections.web.api.parsing",
    "inspections.api.rendering": "inspections.web.api.rendering",
    "inspections.api.schema": "inspections.web.api.schema",
    "inspections.api.stated_user": "inspections.web.api.permissions",
    "inspections.api.throttling": "inspections.web.api.permissions",
    "inspections.errors": "inspections.lib.errors",
    "inspections.guards.middleware": "inspections.web.guards.middleware",
    "inspections.guards.rates": "inspections.web.guards.rates",
    "inspections.guards.sessions": "inspections.web.guards.sessions",
    "inspections.placard_wording": "inspections.placards.wording",
    "inspections.rollups": "inspections.counts",
    "inspections.services.standing": "inspections.core.services.standing",
    "inspections.standing": "inspections.core.standing",
    "inspections.views.failures": "inspections.web.views.failures",
    "inspections.views.sign_in": "inspections.people.views.sign_in",
}


class OldPaths(MetaPathFinder, Loader):
    """Gives the moved module itself, not a copy, and only when Python has found no other."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, self)
        if name.startswith("inspections.") and any(old.startswith(f"{name}.") for old in MOVED):
            return ModuleSpec(name, None, is_package=True)
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
