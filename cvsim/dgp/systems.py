"""Generators of several variables at once."""

from abc import abstractmethod
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from cvsim.dgp.base import Generator
from cvsim.dgp.normals import draw_normals, draw_walks
from cvsim.dgp.shocks import Shocks
from cvsim.errors import SpecError
from cvsim.fields import (
    DateOrShare,
    Real,
    Vector,
    Whole,
    is_list,
    numbers_in,
    observation,
    real_number,
)
from cvsim.numerics.arrays import Floats
from cvsim.numerics.vector_autoregression import in_levels, largest_root

_MOST_ENTRIES = 2_000


def _parse_matrix(value: object) -> float | str:
    """Kept as text, with a semicolon between rows, so that it can label a cell."""
    if is_list(value) and any(map(is_list, value)):
        raise ValueError("write a matrix as text, with a semicolon between rows: 1 -1 0; 0 1 -1")
    rows: list[list[object]] = [list(value) if is_list(value) else [value]]
    if isinstance(value, str):
        rows = [[*row.replace(", ", " ").split()] for row in value.strip("; ").split(";")]
    if len({len(row) for row in rows}) > 1 or not 0 < len(rows) * len(rows[0]) <= _MOST_ENTRIES:
        raise ValueError(f"expected rows of one length, with 1 to {_MOST_ENTRIES:,} numbers in all")
    if len(rows) == len(rows[0]) == 1:
        return real_number(rows[0][0])
    return "; ".join(" ".join(str(real_number(item)) for item in row) for row in rows)


Matrix = Annotated[float | str, BeforeValidator(_parse_matrix)]


def _rows_of(matrix: float | str) -> Floats:
    return np.array([numbers_in(row) for row in str(matrix).split(";")])


def _one_for_each(key: str, vector: float | str | None, count: int, what: str) -> Floats:
    numbers = numbers_in(vector) or (0.0,)
    if len(numbers) not in (1, count):
        raise SpecError(f"{key}: give one number, or one for each of the {count} {what}.", (key,))
    return np.broadcast_to(numbers, count)


class _System(Generator):
    def fill(self, random: np.random.Generator, series: Floats) -> None:
        self.fill_system(random, series[:, None])

    @abstractmethod
    def fill_system(self, random: np.random.Generator, series: Floats) -> None: ...


class CommonTrends(_System):
    """Independent Gaussian random walks, and then `stationary` variables of white noise."""

    name: ClassVar[str] = "common-trends"

    stationary: Annotated[Whole, Field(ge=0)] = 0
    """How many of the variables, the last ones, are white noise."""
    drift: Real = 0.0
    """The first variable has this times t added."""
    curvature: Real = 0.0
    """The first variable has this times t squared added."""

    def check_variables(self, T: int, variables: int | None) -> None:
        if self.stationary > (variables or 1):
            message = f"stationary = {self.stationary} is more than the {variables or 1} variables."
            raise SpecError(message, ("stationary",))

    def fill_system(self, random: np.random.Generator, series: Floats) -> None:
        _, m, T = series.shape
        if self.stationary:
            draw_normals(random, series.reshape(-1, T))
            walks = series[:, : m - self.stationary]
            np.cumsum(walks, axis=2, out=walks)
        else:
            draw_walks(random, 0.0, 0.0, series.reshape(-1, T))
        if self.drift or self.curvature:
            time = np.arange(1.0, T + 1)
            series[:, 0] += (self.drift + self.curvature * time) * time


class CorrelatedWalks(_System, Shocks):
    """dy_t = drift + u_t, where the variables' errors are correlated."""

    name: ClassVar[str] = "correlated-walks"

    correlation: Matrix | None = None
    """Of each pair of errors; or their whole matrix, with a semicolon between rows."""
    drift: Vector | None = None
    """Added to each change: one number, or one for each variable."""

    def check_variables(self, T: int, variables: int | None) -> None:
        self._mixing(variables or 1)
        _one_for_each("drift", self.drift, variables or 1, "variables")

    def _mixing(self, m: int) -> Floats:
        matrix = _rows_of(self.correlation or 0.0)
        if matrix.size == 1:
            matrix = np.where(np.eye(m, dtype=bool), 1.0, matrix)
        is_shaped = matrix.shape == (m, m) and (matrix == matrix.T).all()
        if not (is_shaped and (matrix.diagonal() == 1).all() and np.linalg.eigvalsh(matrix)[0] > 0):
            raise SpecError(
                f"correlation: it is not the correlation matrix of {m} variables, which is "
                "symmetric and positive definite, with ones on its diagonal.",
                ("correlation",),
            )
        return np.asarray(np.linalg.cholesky(matrix))

    def fill_changes(self, random: np.random.Generator, series: Floats) -> None:
        _, m, T = series.shape
        self.draw_shocks(random, series.reshape(-1, T))
        self.filter_shocks(random, series.reshape(-1, T))
        if self.correlation:
            series[:] = self._mixing(m) @ series
        if self.drift:
            series += _one_for_each("drift", self.drift, m, "variables")[:, None]

    def fill_system(self, random: np.random.Generator, series: Floats) -> None:
        self.fill_changes(random, series)
        np.cumsum(series, axis=2, out=series)


class ErrorCorrection(CorrelatedWalks):
    """dy_t = alpha (beta' y_{t-1} - constant) + sum of gamma_i dy_{t-i} + drift + u_t."""

    name: ClassVar[str] = "vecm"
    list_keys = ("alpha", "beta", "beta_after")

    alpha: Matrix | None = None
    """Each variable's adjustment to a relation. A semicolon starts the next relation."""
    beta: Matrix | None = None
    """Each variable's weight in a relation. A semicolon starts the next relation."""
    gamma: Matrix | None = None
    """On a variable's own lagged changes, a number for each lag; or a row for each variable."""
    constant: Vector | None = None
    """The mean of each relation, by default 0."""
    level_break: Vector | None = None
    """Added to each relation's mean after break_date."""
    beta_after: Matrix | None = None
    """The relations after break_date."""
    break_date: DateOrShare | None = None
    """The last observation before the break, or a fraction of T; by default 0.5."""

    @model_validator(mode="after")
    def _relations_are_complete(self) -> Self:
        if (self.alpha is None) != (self.beta is None):
            raise SpecError("a relation needs both alpha and beta. Add the other.")
        given = [each for each in (self.alpha, self.beta, self.beta_after) if each is not None]
        if len({_rows_of(each).shape for each in given}) > 1:
            raise SpecError("alpha, beta and beta_after must have the same rows and columns.")
        return self

    def ignored_keys(self) -> dict[str, str]:
        broken = self.level_break is not None or self.beta_after is not None
        of_relations = ("constant", "level_break", "beta_after")
        return (
            super().ignored_keys()
            | self.unless(broken, "level_break or beta_after is given", "break_date")
            | self.unless(self.beta is not None, "alpha and beta are given", *of_relations)
        )

    def check_variables(self, T: int, variables: int | None) -> None:
        super().check_variables(T, variables)
        for matrices, _ in self._regimes(variables or 1):
            # Repeated unit roots are found only to the square root of the rounding error.
            if (root := largest_root(matrices)) > 1 + 1e-6:
                raise SpecError(
                    f"the system is explosive, with a root of {root:.4g}. Check the signs: alpha "
                    "times beta, summed over the variables, is negative in a stable relation."
                )

    def _gammas(self, m: int) -> Floats:
        rows = _rows_of(self.gamma or 0.0)
        if len(rows) == 1:
            return np.asarray(rows[0, :, None, None] * np.eye(m))
        if len(rows) != m or rows.shape[1] % m:
            message = f"gamma: give one row; or {m} rows, each with {m} numbers for each lag."
            raise SpecError(message, ("gamma",))
        return rows.reshape(m, -1, m).swapaxes(0, 1)

    def _regimes(self, m: int) -> list[tuple[Floats, Floats]]:
        """Before the break and after it: the matrices on the lagged levels, and the intercept."""
        alpha, before = (
            np.zeros((1, m)) if each is None else _rows_of(each) for each in (self.alpha, self.beta)
        )
        if alpha.shape[1] != m:
            message = f"beta: it has {alpha.shape[1]} variables, but the test has {m}."
            raise SpecError(message, ("beta",))
        after = before if self.beta_after is None else _rows_of(self.beta_after)
        mean = _one_for_each("constant", self.constant, len(alpha), "relations")
        shift = _one_for_each("level_break", self.level_break, len(alpha), "relations")
        return [
            (np.ascontiguousarray(in_levels(alpha.T @ beta, self._gammas(m))), -alpha.T @ level)
            for beta, level in ((before, mean), (after, mean + shift))
        ]

    def fill_system(self, random: np.random.Generator, series: Floats) -> None:
        from cvsim.dgp.kernels.recursion import autoregress_system

        _, m, T = series.shape
        self.fill_changes(random, series)
        date = observation(self.break_date or 0.5, T)
        spans = ((0, date), (date, T))
        for (matrices, intercept), (start, stop) in zip(self._regimes(m), spans, strict=True):
            series[:, :, start:stop] += intercept[:, None]
            autoregress_system(series, matrices, start, stop)
