"""A fitted robust null: its draws, and its description."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from cvsim.dgp.kernels.arma_tables import AR1, AR2, MA1, MA2, Search
from cvsim.numerics.arrays import Floats

# What follows the ARMA: the differences; the series around a mean or a trend; or a test's errors.
Form = Literal["differences", "levels", "trend", "errors"]

Label = Callable[[int], object]  # an observation's date, from its number

DEFAULT_ROOT = 0.9

_SUBJECTS = {"levels": "series", "trend": "detrended series"}


class Settings(NamedTuple):
    """What the user and the dates say of the null."""

    ma_terms: bool = True
    root: float = DEFAULT_ROOT  # the largest AR root, where the null is stationary
    season: int | None = None  # None if it is not known, and 1 if there is none


@dataclass(frozen=True, eq=False)
class RobustModel:
    """x = mean + shift + pattern + jumps + any wave + an ARMA of `shocks`. Each is (n,), scaled."""

    form: Form
    settings: Settings
    start: float  # the first value, if x is the differences
    mean: Floats
    shift: Floats  # of the drift
    pattern: Floats  # the seasons' means
    jumps: Floats
    factors: Floats  # (2, FIELDS): the regular and the seasonal one
    shocks: Floats
    rises: Floats  # each shock's chance of being positive
    search: Search  # how a draw is refitted
    finish: Callable[[Floats], None] | None = None  # turns errors (R, T) into series, in place
    wave: Floats | None = None

    def draw(self, random: np.random.Generator, count: int) -> Floats:
        """Series from the model, and one from the model refitted to each: (2, count, T)."""
        from cvsim.dgp.kernels import arma

        path = self.mean + self.shift + self.pattern + self.jumps
        if self.wave is not None:
            path += self.wave
        if self.form == "differences":
            path = np.append(self.start, path).cumsum()
        uniforms = random.random((count, 2, len(self.shocks)))
        series = arma.draw(self.factors, self.shocks, self.rises, path, self.search, uniforms)
        if self.finish is not None:
            self.finish(series.reshape(2 * count, -1))
        return series

    def observation(self, position: int) -> int:
        """The number, from 1, of the observation at which x[position] ends."""
        return int(position) + (2 if self.form == "differences" else 1)

    @property
    def subject(self) -> str:
        return _SUBJECTS.get(self.form, self.form)

    @property
    def jump_name(self) -> str:
        """A pulse in the differences moves the series for good, and one in the levels does not."""
        return "spike" if self.form in _SUBJECTS else "jump"

    @property
    def has_negative_ma(self) -> bool:
        """Whether an MA term undoes part of each shock, as in a differenced stationary series."""
        a1, a2, m1, m2 = self.factors[0, [AR1, AR2, MA1, MA2]]
        return self.form not in _SUBJECTS and bool(m1 + m2 < min(0, -a1 - a2))

    @property
    def is_on_root_bound(self) -> bool:
        """Whether a stationary null is as persistent as it may be."""
        (a1, a2), root = self.factors[0, [AR1, AR2]], self.settings.root
        return self.form != "differences" and bool(a1 + a2 / root > root - 1e-9)

    @property
    def jump_dates(self) -> list[int]:
        """The largest first."""
        positions = sorted(np.flatnonzero(self.jumps).tolist(), key=lambda at: -abs(self.jumps[at]))
        return [self.observation(position) for position in positions]

    @property
    def shift_date(self) -> int | None:
        """The last observation before the drift shifts."""
        changes = np.flatnonzero(np.diff(self.shift))
        return self.observation(changes[0]) if len(changes) else None

    @property
    def dynamics(self) -> str:
        """Such as 'an MA(1) at -0.50'."""
        (a1, a2, m1, m2), seasonal = self.factors[0, [AR1, AR2, MA1, MA2]], self.factors[1]
        ar, ma = np.trim_zeros([a1, a2], "b"), np.trim_zeros([m1, m2], "b")
        name = f"AR({len(ar)})" if not ma else f"MA({len(ma)})" if not ar else "ARMA(1, 1)"
        values = " and ".join(f"{value:.2f}" for value in (*ar, *ma))
        parts = [f"an {name} at {values}"] if values else []
        for kind, value in {"AR": seasonal[AR1], "MA": seasonal[MA1]}.items():
            if value:
                parts.append(
                    f"a seasonal {kind} term of {value:.2f} at lag {self.search.seasonal.lag}"
                )
        return " with ".join(parts) or "white noise"

    def describe(self, label: Label) -> str:
        parts = [f"{self.dynamics} in the {self.subject}"]
        if self.form != "differences":
            parts.append(f"AR roots of at most {self.settings.root:g}")
        if not self.settings.ma_terms:
            parts.append("MA terms ruled out")
        if self.wave is not None:
            parts.append("the fitted wave")
        if self.pattern.any():
            parts.append("seasonal means")
        if self.shift_date is not None:
            parts.append(f"a shift in the drift after {label(self.shift_date)}")
        if dates := [str(label(date)) for date in sorted(self.jump_dates)]:
            *earlier, last = dates
            several = f"{self.jump_name}s at {', '.join(earlier)} and {last}"
            parts.append(several if earlier else f"a {self.jump_name} at {last}")
        if (self.rises != 0.5).any():
            parts.append("skewed shocks")
        return f"robust wild bootstrap of {'; '.join(parts)}"
