"""The ADF test with one fault each, to show that the checks can fail."""

from dataclasses import replace

import numpy as np

from cvsim.dgp.bootstrap import Bootstrap
from cvsim.methods.abilities import HasPath
from cvsim.methods.finding import DatePath, Finding
from cvsim.methods.unit_root.adf import DickeyFuller


class Sound(DickeyFuller):
    """No fault.

    Examples
    --------
    >>> sound(np.random.default_rng(1).standard_normal(80), replications=999).reject
    True

    References
    ----------
    Dickey and Fuller (1979).
    """

    name = "sound"


class SlightlyOff(Sound):
    name = "slightly-off"

    def search(self, procedures, series):
        return super().search(procedures, series) + np.array([1e-6, 0, 0])[:, None, None]


class FeelsTheLevel(Sound):
    name = "feels-the-level"

    def search(self, procedures, series):
        found = super().search(procedures, series)
        found[0] += 1e-3 * series[:, 0] / np.abs(np.diff(series)).max(axis=1)
        return found


class WrongNull(Sound):
    name = "wrong-null"

    def null_generator(self):
        return super().null_generator().parse({"ma": -0.5})


class WrongTail(Sound):
    name = "wrong-tail"

    @property
    def rejection_tail(self):
        return "upper"


class BootstrapsTheAlternative(Sound):
    name = "bootstraps-the-alternative"

    def bootstrap(self, y, scheme, order):
        return Bootstrap.fitted(y, "levels", scheme, order)


class TooEager(Sound):
    name = "too-eager"

    def bootstrap(self, y, scheme, order):
        return Bootstrap.fitted(y + 5 * np.arange(len(y)), "differences", scheme, order)


class SharesTooMuch(Sound):
    name = "shares-too-much"

    def scan_group(self):
        return None


class ForgetsAnOption(Sound):
    name = "forgets-an-option"

    def statistic_key(self, T):
        return self.rule(T)


class ReportsAnotherStatistic(Sound):
    name = "reports-another-statistic"

    def examine(self, y):
        finding = super().examine(y)
        return replace(finding, statistic=finding.statistic - 0.01)


class PlotsAnotherPath(Sound, HasPath):
    name = "plots-another-path"

    def examine(self, y):
        return replace(super().examine(y), breaks=(30,))

    def path(self, y, finding, level):
        return DatePath(np.arange(10, 50), np.zeros(40))


class ClashesWithAFlag(Sound):
    name = "clashes-with-a-flag"

    sheet: str = "first"
    """The command takes this flag for itself."""


class WrongExample(Sound):
    name = "wrong-example"
    __doc__ = Sound.__doc__.replace("sound(", "wrong_example(").replace("True", "False")


class TakesAnyLength(Sound):
    name = "takes-any-length"

    def length_problem(self, T):
        return None

    @classmethod
    def scanner(cls, procedures, T):
        return lambda series: series[None, :, -1]

    def examine(self, y):
        return Finding(y[-1])
