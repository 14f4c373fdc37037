"""The shocks that drive a generator, and the ARMA errors that they make."""

import functools
import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from cvsim.dgp.base import Generator
from cvsim.dgp.normals import draw_normals
from cvsim.errors import SpecError
from cvsim.fields import DateOrShare, Real, Vector, numbers_in, observation, one_of
from cvsim.numerics.arrays import Floats

Kind = Literal["normal", "student-t", "garch", "variance-shift"]
Positive = Annotated[Real, Field(gt=0)]
Weight = Annotated[Real, Field(ge=0, lt=1)]


def is_stationary(ar: Floats | tuple[float, ...]) -> bool:
    return bool((np.abs(np.roots([1, *-np.array(ar)])) < 1 - 1e-9).all())


def _stationary(ar: float | str) -> float | str:
    if not is_stationary(numbers_in(ar)):
        raise ValueError(
            f"{ar} is not a stationary autoregression. A list is an axis, so write the "
            "coefficients of one model with spaces, as in 1.34 -0.38"
        )
    return ar


Autoregression = Annotated[Vector, AfterValidator(_stationary)]


class Shocks(Generator):
    """u_t = sum of ar_i u_{t-i} + e_t + sum of ma_i e_{t-i}, from its stationary distribution.

    A key that is not set is None, so that it takes no room in tables and stores.
    """

    ar: Autoregression | None = None
    """The errors' autoregressive coefficients, with spaces between them."""
    ma: Vector | None = None
    """The errors' moving-average coefficients, with spaces between them."""
    sigma: Positive | None = None
    """The standard deviation of the shocks, by default 1."""
    shocks: Annotated[Kind, one_of(Kind, "kinds of shock")] | None = None
    """The shocks' distribution, by default normal."""
    df: Positive | None = None
    """Degrees of freedom of student-t shocks, by default 5. Above 2, they have unit variance."""
    garch_alpha: Weight | None = None
    """The weight of the last squared shock in the variance, by default 0.1."""
    garch_beta: Weight | None = None
    """The weight of the last variance, by default 0.85."""
    shift_date: DateOrShare | None = None
    """The last observation before a variance-shift, or a fraction of T; by default 0.5."""
    shift_ratio: Positive | None = None
    """The standard deviation after the shift over that before, by default 2."""

    @model_validator(mode="after")
    def _variance_is_finite(self) -> Self:
        if self.shocks == "garch" and sum(self._garch) >= 1:
            raise SpecError("garch_alpha + garch_beta must be below 1. Lower one.", ("shocks",))
        return self

    @property
    def _garch(self) -> tuple[float, float]:
        alpha, beta = self.garch_alpha, self.garch_beta
        return 0.1 if alpha is None else alpha, 0.85 if beta is None else beta

    def ignored_keys(self) -> dict[str, str]:
        keys = {
            "student-t": ["df"],
            "garch": ["garch_alpha", "garch_beta"],
            "variance-shift": ["shift_date", "shift_ratio"],
        }
        ignored = (self.unless(self.shocks == k, f"shocks is '{k}'", *keys[k]) for k in keys)
        return {key: reason for some in ignored for key, reason in some.items()}

    def length_problem(self, T: int) -> str | None:
        for key in ("break_date", "shift_date"):  # some subclasses have the first
            if (date := getattr(self, key, None)) and not 1 <= observation(date, T) < T:
                return f"{key} = {date} is not inside it. A generator counts observations from 1"
        return None

    def draw_shocks(self, random: np.random.Generator, shocks: Floats) -> None:
        if self.shocks == "student-t":
            df = self.df or 5.0
            scale = math.sqrt(1 - 2 / df) if df > 2 else 1
            shocks[:] = random.standard_t(df, shocks.shape) * scale
        else:
            draw_normals(random, shocks)
        if self.shocks == "garch":
            from cvsim.dgp.kernels.garch import scale_as_garch

            scale_as_garch(shocks, *self._garch)
        elif self.shocks == "variance-shift":
            date = observation(self.shift_date or 0.5, shocks.shape[1])
            shocks[:, date:] *= self.shift_ratio or 2.0
        if self.sigma is not None:
            shocks *= self.sigma

    def filter_shocks(self, random: np.random.Generator, errors: Floats) -> None:
        """The past is drawn last, so that every model sees the same shocks."""
        from cvsim.dgp.kernels.recursion import autoregress

        if self.ar is None and self.ma is None:
            return
        ar, ma = numbers_in(self.ar), numbers_in(self.ma)
        shocks = errors.copy() if ma else errors
        for lag, weight in enumerate(ma, 1):
            errors[:, lag:] += weight * shocks[:, :-lag]
        root = _root_of_the_past(ar, ma) * (self.sigma or 1.0)
        past = random.standard_normal((len(errors), len(root))) @ root
        errors[:, : len(root)] += past[:, : errors.shape[1]]
        autoregress(errors, np.array(ar, float), 0)


@functools.lru_cache(256)
def _root_of_the_past(ar: tuple[float, ...], ma: tuple[float, ...]) -> Floats:
    """A root of the covariance of what the time before the sample adds to the first errors."""
    from scipy.linalg import solve_discrete_lyapunov

    order = max(len(ar), len(ma))
    transition = np.eye(order, k=1)
    transition[: len(ar), 0] = ar
    impact = transition[:, 0] + np.pad(ma, (0, order - len(ma)))
    variances, axes = np.linalg.eigh(solve_discrete_lyapunov(transition, np.outer(impact, impact)))
    return np.asarray((axes * np.sqrt(np.maximum(variances, 0))) @ axes.T)
