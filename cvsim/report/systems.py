"""The results that read several statistics together: a rank, and a pair of bounds."""

import functools
from typing import Literal

import pandas as pd

from cvsim.dgp.base import Generator
from cvsim.fields import Keys
from cvsim.inference.null import Inference
from cvsim.inputs.observations import Observations
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import Finding
from cvsim.report.layout import Panel
from cvsim.report.records import Record, percent
from cvsim.report.result import Result
from cvsim.report.robust import draw_what_is_quick
from cvsim.report.rows import row_record, statistic_text, tests_panel, with_robust
from cvsim.report.summaries import critical_text, pvalue_of

Conclusion = Literal["reject", "inconclusive", "do not reject"]


class RankResult(Result):
    """A `Result` of `johansen`. Its `statistics` have a row for each statistic and rank."""

    def _of_rank(self, rank: int, statistic: str | None = None) -> Result:
        return self._sibling({"statistic": statistic or self.options["statistic"], "rank": rank})

    @functools.cached_property
    def rank(self) -> int:
        """The first rank from zero that `statistic` does not reject at `level`."""
        variables = len(self._series.variables)
        return next((r for r in range(variables) if not self._of_rank(r).reject), variables)

    @property
    def eigenvalues(self) -> pd.Series:
        """The squared canonical correlations, the largest first."""
        return self._estimates("eigenvalues").iloc[0].reset_index(drop=True)

    @property
    def vectors(self) -> pd.DataFrame:
        """A column for each eigenvalue, with one on the first variable. The first `rank` count."""
        return self._estimates("vectors").rename(columns=int)

    @property
    def loadings(self) -> pd.DataFrame:
        """Each variable's adjustment to each of those relations."""
        return self._estimates("loadings").rename(columns=int)

    def _conclusions(self) -> Record:
        return {"chosen_rank": self.rank}

    @property
    def _by_rank(self) -> dict[str, list[Result]]:
        ranks = range(len(self._series.variables))
        self._siblings_for(self._choices())
        return {name: [self._of_rank(r, name) for r in ranks] for name in ("trace", "max-eigen")}

    def _prepare(self) -> None:
        draw_what_is_quick([self])
        draw_what_is_quick([row for rows in self._by_rank.values() for row in rows])

    def _record(self) -> Record:
        rows = [row_record(row) for rows in self._by_rank.values() for row in rows]
        return super()._record() | {"rank": self.rank, "statistics": rows}

    def _grids(self, digits: int | None) -> list[Panel]:
        panels = [
            tests_panel(
                f"{name.capitalize()} tests",
                "rank",
                {str(i): r for i, r in enumerate(rows)},
                digits,
            )
            for name, rows in self._by_rank.items()
        ]
        values, *relations = super()._grids(digits)
        shown = 1 + max(self.rank, 1)
        cut = [Panel(each.heading, [row[:shown] for row in each.rows]) for each in relations]
        listed = [
            ["", "value"],
            *map(list, zip(*(row[1:] for row in values.rows), strict=True)),
        ]
        return [*panels, Panel(values.heading, listed), *cut]


class BoundsResult(Result):
    """A `Result` of `ardl_bounds`. Its `statistics` have a row for each statistic and bound.

    Attributes
    ----------
    conclusion : str
        "reject", "do not reject", or "inconclusive" between the bounds. Under the robust null, or
        a generator of your own, it is never inconclusive.
    """

    def __init__(
        self,
        series: Observations,
        procedure: Procedure,
        generator: Generator,
        finding: Finding,
        inference: Inference,
        varied: Keys,
    ) -> None:
        super().__init__(series, procedure, generator, finding, inference, varied)
        self.conclusion: Conclusion = "reject" if self.reject else "do not reject"
        if self._robust.is_own or inference.dgp:
            return
        if (self.pvalue_lower <= self.level) != (self.pvalue_upper <= self.level):
            self.conclusion, self._is_inconclusive = "inconclusive", True
            self.verdict = f"At the {percent(self.level)} level the test is inconclusive."

    @property
    def bounds(self) -> pd.DataFrame:
        """The `lower` and `upper` critical values, by cumulative probability."""
        lower, upper = self._pair(self.options["statistic"])
        return pd.DataFrame({"lower": lower.critical_values, "upper": upper.critical_values})

    @property
    def pvalue_lower(self) -> float:
        """If all the regressors are I(0)."""
        return self._pair(self.options["statistic"])[0].pvalue

    @property
    def pvalue_upper(self) -> float:
        """If all the regressors are I(1)."""
        return self._pair(self.options["statistic"])[1].pvalue

    def _pair(self, statistic: str) -> list[Result]:
        return [self._sibling({"statistic": statistic, "bound": b}) for b in ("lower", "upper")]

    def _inference_for(self, other: Procedure) -> Inference:
        """The bounds are always the Gaussian ones."""
        changes: Keys = {"dgp": None, "null": None}
        if self._robust.is_own:
            changes |= {"replications": None, "robust": "always"}
        return self._inference.model_copy(update=changes)

    @property
    def long_run(self) -> pd.DataFrame:
        """`estimate`, `std_error` and `t_ratio` by term. They mean nothing unless it rejects."""
        return self._estimates("long_run")

    @property
    def orders(self) -> dict[str, int | None]:
        """Each variable's lagged differences. None if not even its current one is in."""
        orders = self._estimates("orders")["order"]
        return {name: None if pd.isna(order) else int(order) for name, order in orders.items()}

    def _conclusions(self) -> Record:
        return {"conclusion": self.conclusion}

    @property
    def _pairs(self) -> dict[str, list[Result]]:
        self._siblings_for(self._choices())
        return {name: self._pair(name) for name in ("f", "t", "f-regressors")}

    def _prepare(self) -> None:
        draw_what_is_quick([self, *(upper for _, upper in self._pairs.values())])

    def _record(self) -> Record:
        return super()._record() | {
            "orders": self.orders,
            "pvalue_lower": self.pvalue_lower,
            "pvalue_upper": self.pvalue_upper,
            "bounds": self.bounds.rename(str).to_dict(),
            "statistics": [row_record(row) for pair in self._pairs.values() for row in pair],
        }

    def _grids(self, digits: int | None) -> list[Panel]:
        level = percent(self.level)
        rows = [["", "statistic", f"{level} I(0)", f"{level} I(1)", "p, I(0)", "p, I(1)"]]
        for name, pair in self._pairs.items():
            points = [critical_text(each, self.level, digits) for each in pair]
            rows.append([name, statistic_text(pair[0], digits), *points, *map(pvalue_of, pair)])
        uppers = [upper for _, upper in self._pairs.values()]
        return [Panel("Bounds", with_robust(rows, uppers)), *super()._grids(digits)]
