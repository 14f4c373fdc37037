"""Critical values and p-values for a sample size, with no series and no store."""

import itertools
from collections.abc import Sequence

import pandas as pd

from cvsim.errors import InputError, SpecError
from cvsim.fields import Keys, real_number
from cvsim.inference import paths
from cvsim.inference.null import LEVELS, Inference, Null, null_for
from cvsim.inference.statistic import check_dummy_rows, procedure_for
from cvsim.inference.variants import variants
from cvsim.methods.abilities import DatesEpisodes
from cvsim.methods.contract import Procedure, check_length
from cvsim.methods.lags import with_numeric_kmax
from cvsim.methods.registry import find_procedure, keys_of
from cvsim.simulation.distribution import turning_points
from cvsim.simulation.spec.model import RunKeys, parse_probabilities

_SOURCE_KEYS = ("method", "dgp", "replications", "seed", "store", "stream")


class PValue(float):
    """A float with `std_error`, `method` and `source`, as for `critical_values`, and `is_bound`."""

    std_error: float
    method: str
    source: str
    is_bound: bool  # the statistic lies beyond every draw, or beyond the atlas


def _source_and_options(kind: type[Procedure], keys: Keys) -> tuple[Keys, Keys]:
    given = keys_of(kind, keys, _SOURCE_KEYS)
    options = {key: value for key, value in given.items() if key in kind.model_fields}
    return {key: value for key, value in given.items() if key not in options}, options


class Lookup:
    """One test at one sample size."""

    def __init__(self, test: str, T: object, keys: Keys) -> None:
        source, options = _source_and_options(find_procedure(test), keys)
        self._asked = Inference.parse(source)
        (self.T,) = RunKeys.parse_value("T", [T])
        given = procedure_for(test, options)
        check_dummy_rows(options, self.T)
        self.procedure = with_numeric_kmax(given, self.T)
        # The options that were rules of T, at their values.
        self.settled = {key: value for key, value in self.procedure if value != getattr(given, key)}
        check_length(self.procedure, self.T)
        self.procedure.try_out(self.T)

    def _null(self, probabilities: Sequence[float] = (), statistics: Sequence[float] = ()) -> Null:
        generator = self._asked.generator(self.procedure, self.T)
        null = null_for(self.procedure, generator, self.T, self._asked, probabilities, statistics)
        if not null.distribution.finite:
            raise SpecError("no draw of the null gave a statistic.")
        return null

    def critical_values(self, probabilities: object) -> pd.Series:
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
        values.attrs |= self.settled
        return values

    def critical_path(self, probabilities: object) -> pd.DataFrame:
        wanted = list(
            parse_probabilities((0.9, 0.95, 0.99) if probabilities is None else probabilities)
        )
        generator = self._asked.generator(self.procedure, self.T)
        case = generator, self.T, self._asked, wanted
        if isinstance(self.procedure, DatesEpisodes) and self.procedure.is_flat():
            kind, path = "whole-span", paths.flat_path(self.procedure, *case)
        else:
            kind, path = "each-date", paths.critical_path(self.procedure, *case)
        dates, values, errors = path
        labels = pd.Index(dates, name="date"), pd.Index(wanted, name="probability")
        frame = pd.DataFrame(values.T, *labels)
        frame.attrs = {"std_error": dict(zip(wanted, errors.max(axis=1).tolist(), strict=True))}
        frame.attrs |= {"threshold": kind, "options": self.procedure.model_dump(exclude_none=True)}
        return frame

    def pvalue(self, stat: object) -> PValue:
        try:
            statistic, tail = real_number(stat), self.procedure.rejection_tail
        except ValueError as error:
            raise InputError(f"stat: {error}.") from None
        null = self._null(statistics=[statistic])
        value, std_error, is_bound = null.pvalue(statistic, tail)
        pvalue = PValue(value)
        pvalue.std_error, pvalue.is_bound = std_error, is_bound
        pvalue.method, pvalue.source = null.method, null.in_words()
        return pvalue


def lookups_of(test: str, sizes: Sequence[int], keys: Keys) -> list[tuple[Keys, Lookup]]:
    """One for each T and each combination of the options that are lists, with those values."""
    kind = find_procedure(test)
    source, options = _source_and_options(kind, keys)
    fixed, choices = variants(kind, options)
    lookups = []
    for T, varied in itertools.product(sizes, choices):
        lookup = Lookup(test, T, source | fixed | varied)
        lookups.append(({"T": T} | varied | lookup.settled, lookup))
    return lookups


def critical_values(
    test: str, T: int, *, probabilities: object = None, **options: object
) -> pd.Series:
    """A test's critical values for this sample size and these options.

    Parameters
    ----------
    test, T
        The test's name, and the length of the series.
    probabilities
        Cumulative. By default those of the 1, 2.5, 5 and 10% tests.
    **options
        The test's spec keys; and `method`, `dgp`, `replications`, `seed`, `stream` or `store`, as
        for `judge`. The atlas answers where it covers them. Otherwise they are simulated,
        and cached.

    Returns
    -------
    pandas.Series
        By probability. Its `attrs` hold `std_error` by probability, `method` ("atlas", "simulation"
        or "store"), and `source` in words. Under kmax="auto" they also hold the `kmax` used.

    Examples
    --------
    >>> values = critical_values("perron", T=137, model=1, k="t-sig", kmax=8)
    >>> round(float(values[0.05]), 1), values.attrs["method"]
    (-5.1, 'atlas')
    """
    return Lookup(test, T, options).critical_values(probabilities)


def critical_path(
    test: str, T: int, *, probabilities: object = None, **options: object
) -> pd.DataFrame:
    """The critical values at each date of a test's path, such as the BSADF of `gsadf`.

    The arguments are those of `critical_values`. A `store` needs the cells of `knot: 0..32`.

    Returns
    -------
    pandas.DataFrame
        A row for each date, counted from 1, and a column for each probability: by default 0.9, 0.95
        and 0.99. Its `attrs` hold the largest `std_error` of each, the `threshold`
        and the `options`.

    Examples
    --------
    >>> critical_path("gsadf", T=100)[0.95].loc[[20, 100]].round(1).tolist()
    [0.0, 0.6]
    """
    return Lookup(test, T, options).critical_path(probabilities)


def pvalue(test: str, stat: float, T: int, **options: object) -> PValue:
    """The p-value of a statistic. The other arguments are those of `critical_values`.

    The atlas reaches from 0.001 to 0.999, so a statistic beyond that is simulated.

    Examples
    --------
    >>> p = pvalue("perron", -5.1, T=137, model=1, k="t-sig", kmax=8)
    >>> round(p, 2), p.method
    (0.05, 'atlas')
    """
    return Lookup(test, T, options).pvalue(stat)
