"""Which kind of result a test gives."""

from cvsim.methods.abilities import (
    ChoosesRank,
    CountsBreaks,
    DatesEpisodes,
    HasBounds,
    ListsStatistics,
)
from cvsim.methods.contract import Procedure
from cvsim.report.breaks import BreaksResult
from cvsim.report.episodes import BubbleResult
from cvsim.report.listed import ListedResult
from cvsim.report.result import Result
from cvsim.report.systems import BoundsResult, RankResult

_BY_ABILITY: dict[type, type[Result]] = {
    ChoosesRank: RankResult,
    HasBounds: BoundsResult,
    DatesEpisodes: BubbleResult,
    CountsBreaks: BreaksResult,
    ListsStatistics: ListedResult,
}


def result_type(kind: type[Procedure]) -> type[Result]:
    return next((each for able, each in _BY_ABILITY.items() if issubclass(kind, able)), Result)
