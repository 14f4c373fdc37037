"""A registered test with its plain version, which is tests/plain/NAME.py.

That module has `statistic(y, **options)`; `CASES`, the options to check, of which the first serves
for size and power; and `null` and `alternative`, which make series from (random, R, T). Those
of several variables are (R, T, variables). If no key `trend` names the terms that do not change the
statistic, `ignored_trend(**options)` does.
"""

import importlib
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from cvsim.methods.registry import find_procedure


@dataclass
class Subject:
    name: str
    plain: ModuleType

    @classmethod
    def named(cls, name):
        return cls(name, importlib.import_module(f"plain.{name.replace('-', '_')}"))

    @property
    def kind(self):
        return find_procedure(self.name)

    @property
    def options(self):
        return self.plain.CASES[0]

    def under_null(self, R, T):
        return self.plain.null(np.random.default_rng(1), R, T)

    def under_alternative(self, R, T):
        return self.plain.alternative(np.random.default_rng(2), R, T)

    def ignored_trend(self, options):
        if hasattr(self.plain, "ignored_trend"):
            return self.plain.ignored_trend(**options)
        return self.kind.parse(options).model_dump().get("trend", "ct")
