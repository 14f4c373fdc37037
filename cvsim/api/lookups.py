"""Critical values and p-values for a sample size, with no series and no store."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import pandas as pd

from cvsim.distribution import turning_points
from cvsim.errors import InputError, SpecError
from cvsim.fields import canonical_keys, real_number
from cvsim.inference.null import Inference, Null, null_for
from cvsim.inference.outcome import LEVELS, variants
from cvsim.inference.statistic import procedure_for
from cvsim.procedures import find_procedure
from cvsim.spec.model import RunKeys, parse_probabilities

_SOURCE_KEYS = ("method", "dgp", "replications", "seed", "store")


class PValue(float):
    """A float that also has `std_error`, `method` and `source`, as `critical_values` explains."""

    std_error: float
    method: str
    source: str

    @classmethod
    def _of(cls, value: float, std_error: float, null: Null) -> Self:
        pvalue = cls(value)
        pvalue.std_error, pvalue.method, pvalue.source = std_error, null.method, null.in_words()
        return pvalue


class Lookup:
    """One test at one sample size."""

    def __init__(self, test: str, T: Any, keys: Mapping[str, Any]) -> None:
        options = canonical_keys(keys, [*find_procedure(test).model_fields, *_SOURCE_KEYS])
        self._inference = Inference.parse({k: options.pop(k) for k in _SOURCE_KEYS if k in options})
        self.procedure, (self.T,) = procedure_for(test, options), RunKeys.parse_value("T", [T])
        self.procedure.check_length(self.T)
        self.procedure.try_out(self.T)

    def _null(self, probabilities: Sequence[float] = (), statistics: Sequence[float] = ()) -> Null:
        generator = self._inference.generator(self.procedure, self.T)
        null = null_for(
            self.procedure, generator, self.T, self._inference, probabilities, statistics
        )
        if not null.distribution.finite:
            raise SpecError("no draw of the null gave a statistic.")
        return null

    def critical_values(self, probabilities: Any) -> pd.Series:
        if probabilities is None:
            tail = self.procedure.rejection_tail
            wanted = sorted(p for level in LEVELS for p in turning_points(level, tail))
        else:
            wanted = list(parse_probabilities(probabilities))
        null = self._null(wanted)
        index = pd.Index(wanted, name="probability")
        values = pd.Series(null.distribution.quantile(wanted), index, name="critical_value")
        errors = dict(zip(wanted, null.distribution.std_error(wanted).tolist(), strict=True))
        values.attrs = {"std_error": errors, "method": null.method, "source": null.in_words()}
        return values

    def pvalue(self, stat: Any) -> PValue:
        try:
            statistic, tail = real_number(stat), self.procedure.rejection_tail
        except ValueError as error:
            raise InputError(f"stat: {error}.") from None
        null = self._null(statistics=[statistic])
        return PValue._of(*null.pvalue(statistic, tail), null)


def lookups_of(
    test: str, sizes: Sequence[int], keys: Mapping[str, Any]
) -> list[tuple[dict[str, Any], Lookup]]:
    """One for each T and each combination of the options that are lists, with those values."""
    kind = find_procedure(test)
    options = canonical_keys(keys, [*kind.model_fields, *_SOURCE_KEYS])
    source = {key: options.pop(key) for key in _SOURCE_KEYS if key in options}
    fixed, choices = variants(kind, options)
    return [
        ({"T": T} | varied, Lookup(test, T, source | fixed | varied))
        for T in sizes
        for varied in choices
    ]


def critical_values(test: str, T: int, *, probabilities: Any = None, **options: Any) -> pd.Series:
    """A test's critical values for this sample size and these options.

    Parameters
    ----------
    test, T
        The test's name, and the length of the series.
    probabilities
        Cumulative. By default those of the 1, 2.5, 5 and 10% tests.
    **options
        The test's spec keys; and `method`, `dgp`, `replications`, `seed` or `store`, as for
        `perron`. The atlas answers where it covers them. Otherwise they are simulated, and cached.

    Returns
    -------
    pandas.Series
        By probability. Its `attrs` hold `std_error` by probability, `method` ("atlas", "simulation"
        or "store"), and `source` in words.

    Examples
    --------
    >>> values = critical_values("perron", T=137, model=1, k="t-sig", kmax=8)
    >>> round(float(values[0.05]), 1), values.attrs["method"]
    (-5.1, 'atlas')
    """
    return Lookup(test, T, options).critical_values(probabilities)


def pvalue(test: str, stat: float, T: int, **options: Any) -> PValue:
    """The p-value of a statistic. The other arguments are those of `critical_values`.

    The atlas reaches from 0.001 to 0.999, so a statistic beyond that is simulated.

    Examples
    --------
    >>> p = pvalue("perron", -5.1, T=137, model=1, k="t-sig", kmax=8)
    >>> round(p, 2), p.method
    (0.04, 'atlas')
    """
    return Lookup(test, T, options).pvalue(stat)
