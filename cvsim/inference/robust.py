"""The robust null of one series and one test: its cost, and its distribution."""

import functools
import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cvsim.dgp.robust.model import Settings
from cvsim.dgp.streams import block_size, block_stream
from cvsim.errors import SeriesError, SpecError, logger
from cvsim.inference.double_bootstrap import DoubleBootstrap
from cvsim.inference.null import Inference, Null, thread_count
from cvsim.inference.waiting import LONG_SECONDS, Countdown
from cvsim.inputs.observations import Observations
from cvsim.methods.abilities import FittedNull, HasRobustNull
from cvsim.methods.contract import Procedure
from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution

DEFAULT_DRAWS = 1_999
MOST_DRAWS = 10**7  # all the statistics are kept

_LANES = 16  # the most series that a kernel searches for the price of one
_SECONDS_AN_OBSERVATION = 2e-8  # a draw's fit takes longer than this on any machine


class RobustNull:
    """Nothing is fitted or drawn before it is needed."""

    def __init__(self, series: Observations, procedure: Procedure, asked: Inference) -> None:
        self.series, self.procedure, self.asked = series, procedure, asked
        self.T = len(series.values)
        enough = max(DEFAULT_DRAWS, math.ceil(20 / asked.level) - 1)
        given = asked.replications if asked.null == "robust" else None
        self.replications = given or min(enough, MOST_DRAWS)

    @functools.cached_property
    def model(self) -> FittedNull:
        if not isinstance(self.procedure, HasRobustNull):
            raise SpecError(f"null: {self.procedure.name} has no robust null. Leave null out.")
        if self.replications > MOST_DRAWS:
            raise SpecError(f"replications: the limit for the robust null is {MOST_DRAWS:,}.")
        season = self.asked.robust_season or self.series.season
        settings = Settings(self.asked.robust_ma, self.asked.robust_root, season)
        try:
            return self.procedure.robust_model(self.series.values, settings)
        except SeriesError as error:
            raise SeriesError(f"{self.series.title}: {error}") from None

    def label(self, observation: int) -> str:
        label = str(self.series.plain(observation))
        return label if self.series.dated else f"observation {label}"

    def seconds(self, limit: float) -> float:
        """About how long the draws take. Past the `limit` it is only a bound, found quickly."""
        per_thread = self.replications / thread_count()
        if (least := _SECONDS_AN_OBSERVATION * self.T * per_thread) > limit:
            return least
        if (least := self._seconds_a_search * 2 / _LANES * per_thread) > limit:
            return least
        return self._seconds_a_draw * per_thread

    @functools.cached_property
    def _seconds_a_search(self) -> float:
        began = time.thread_time()
        self.statistics(self.series.values[None])
        return time.thread_time() - began

    @functools.cached_property
    def _seconds_a_draw(self) -> float:
        self.model.draw(np.random.default_rng(0), 1)  # it may have to be compiled
        began = time.thread_time()
        self._levels(0, _LANES)
        return (time.thread_time() - began) / _LANES

    def statistics(self, series: Floats) -> Floats:
        return np.asarray(self.procedure.scanner([self.procedure], self.T)(series)[0])

    def random(self, block: int) -> np.random.Generator:
        return block_stream(self.asked.seed or 0, "robust", self.T, block)

    def _levels(self, block: int, count: int) -> Floats:
        """The statistics (levels, count) of the bootstrap, and of any second one."""
        series = self.model.draw(self.random(block), count)
        return self.statistics(series.reshape(-1, *series.shape[2:])).reshape(-1, count)

    def in_blocks(self, work: Callable[[int, int], Floats], total: int) -> Iterator[Floats]:
        """`work(block, count)` over `total` draws. Blocks are seeded, so threads do not matter."""
        size = max(_LANES, min(block_size(self.series.values.size) // 8, 256))
        counts = [min(size, total - first) for first in range(0, total, size)]
        if len(counts) == 1:
            yield work(0, total)
            return
        if (seconds := self.seconds(math.inf) * total / self.replications) > LONG_SECONDS:
            logger.warning(f"Drawing {total:,} robust replications: about {seconds:,.0f} s.")
        countdown, batch = Countdown(len(counts)), 4 * thread_count()
        with ThreadPoolExecutor(thread_count()) as pool:
            for first in range(0, len(counts), batch):
                yield from pool.map(
                    work, range(first, first + batch), counts[first : first + batch]
                )
                countdown.reached(first + batch)

    @property
    def is_drawn(self) -> bool:
        return "null" in vars(self)

    @functools.cached_property
    def null(self) -> Null:
        description = self.model.describe(self.label)
        draws = np.hstack(list(self.in_blocks(self._levels, self.replications)))
        distribution = DoubleBootstrap.of_pairs(draws) if len(draws) > 1 else Distribution.of(draws)
        return Null(distribution, description, self.asked.seed or 0, "simulation")
