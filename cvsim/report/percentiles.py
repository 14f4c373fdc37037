"""Percentile tables: a panel for each T, a row for each lag rule, a column for each percentile."""

import itertools
import os
from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr

from cvsim.errors import InputError
from cvsim.report.columns import later_options
from cvsim.report.layout import Panel, Table
from cvsim.report.records import Record, check_digits, number, percent, render, settings
from cvsim.simulation.spec.grid import is_generator_key
from cvsim.simulation.store.reading import open_store

_VARIABLES = ("critical_value", "std_error", "replications", "non_finite")
_REJECTS = {
    "lower": "rejects in the lower tail",
    "upper": "rejects in the upper tail",
    "two-sided": "rejects in both tails",
}


def table(
    results: xr.Dataset | str | os.PathLike[str],
    format: str = "text",
    *,
    errors: bool = False,
    digits: int = 2,
) -> str:
    """A table of percentiles.

    Parameters
    ----------
    results
        A store's path or URL, or a Dataset from `run` or `open_store`, whole or selected from.
    format
        "text", "markdown", "html" or "latex" for panels; "csv" or "json" for long form.
    errors
        Put a row of standard errors under each row. The long forms always have them.
    digits
        Decimals in the panels. The long forms keep every digit.
    """
    dataset = results if isinstance(results, xr.Dataset) else open_store(results)
    return tables([dataset], format, errors, digits)


def tables(datasets: Sequence[xr.Dataset], format: str, errors: bool, digits: int) -> str:
    check_digits(digits)
    datasets = [_tabulable(dataset) for dataset in datasets]
    return render(
        format,
        lambda: [_panels(dataset, errors, digits) for dataset in datasets],
        lambda: [record for dataset in datasets for record in _records(dataset)],
    )


def _tabulable(dataset: xr.Dataset) -> xr.Dataset:
    if not all(name in dataset for name in (*_VARIABLES, "T", "probability")):
        raise InputError("the Dataset is not a result of cvsim.run or cvsim.open_store.")
    dataset = dataset[list(_VARIABLES)]
    if not dataset["replications"].any():
        raise InputError(f"{dataset.attrs.get('name')}: no replications yet. Run its spec first.")
    if "T" not in dataset.dims:
        dataset = dataset.expand_dims("T")
    if "probability" not in dataset.dims:
        percentiles = {name: dataset[name].expand_dims("probability") for name in _VARIABLES[:2]}
        dataset = dataset.drop_vars([*percentiles, "probability"]).assign(percentiles)
    return dataset.transpose("T", ..., "probability")


def _axes(dataset: xr.Dataset) -> list[str]:
    return [str(axis) for axis in dataset["replications"].dims]


def _fixed(dataset: xr.Dataset) -> Record:
    return {str(key): value.item() for key, value in dataset.coords.items() if value.ndim == 0}


def _cells(dataset: xr.Dataset) -> Iterator[tuple[Record, Record]]:
    """The labels and values of each cell that has replications."""
    axes = {axis: dataset[axis].values.tolist() for axis in _axes(dataset)}
    arrays = {name: dataset[name].values for name in _VARIABLES}
    for index in zip(*np.nonzero(arrays["replications"]), strict=True):
        labels = {axis: values[i] for (axis, values), i in zip(axes.items(), index, strict=True)}
        yield labels, {name: array[index] for name, array in arrays.items()}


def _records(dataset: xr.Dataset) -> Iterator[Record]:
    identity = {key: dataset.attrs.get(key) for key in ("name", "test", "dgp", "seed")}
    fixed, probabilities = dict(sorted(_fixed(dataset).items())), dataset["probability"].values
    options = [key for key in fixed if not is_generator_key(key)]
    later = {key: fixed.pop(key) for key in later_options(str(identity["test"]), options)}
    for labels, values in _cells(dataset):
        for i, probability in enumerate(probabilities):
            figures = {name: v[i] if np.ndim(v) else v for name, v in values.items()}
            yield identity | fixed | labels | {"probability": probability} | figures | later


def _panels(dataset: xr.Dataset, errors: bool, digits: int) -> Table:
    axes = _axes(dataset)
    row_axis = "k" if "k" in axes else axes[-1]
    dataset = dataset.transpose(..., row_axis, "probability")
    panels = []
    for heading, cells in itertools.groupby(
        _cells(dataset), lambda cell: settings({k: v for k, v in cell[0].items() if k != row_axis})
    ):
        rows = []
        for labels, values in cells:
            label = settings({row_axis: labels[row_axis]})
            rows.append([label, *(number(v, digits) for v in values["critical_value"])])
            if errors:
                rows.append(["", *(f"({number(v, digits + 1)})" for v in values["std_error"])])
        panels.append(Panel(heading, rows))
    header = ["", *(percent(p) for p in dataset["probability"].values)]
    title = dataset.attrs.get("title") or dataset.attrs.get("name", "Percentiles")
    return Table(title, header, panels, _notes(dataset, errors))


def _notes(dataset: xr.Dataset, errors: bool) -> list[str]:
    about, counts = dataset.attrs, dataset["replications"].values
    fewest, most = counts[counts > 0].min(), counts.max()
    replications = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
    largest = float(dataset["std_error"].fillna(0).max())
    accuracy = "in parentheses" if errors else f"up to {largest:.2g}" if largest else "unknown"
    stream = f", stream {about['stream']}" if "stream" in about else ""
    notes = [
        f"{about.get('citation')}; {_REJECTS.get(str(about.get('tail')), 'the tail varies')}. "
        f"Data: {about.get('dgp')}; seed {about.get('seed')}{stream}.",
        f"{replications} replications; Monte Carlo standard errors {accuracy}.",
        f"Settings: {settings(dict(sorted(_fixed(dataset).items())))}.",
    ]
    if lost := int(dataset["non_finite"].sum()):
        notes.append(f"{lost:,} draws gave no finite statistic, and are left out.")
    return notes
