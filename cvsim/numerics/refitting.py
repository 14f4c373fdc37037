"""Fitting an order from its cross-products, for tests whose regressors all change with the date."""

from typing import NamedTuple

from cvsim.numerics.autoregression import factor, floor_ssr
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, where
from cvsim.numerics.rules import COMMON_ALPHA, COMMON_SAMPLE, COMMON_SSR, LEVEL_SQUARES, CodedRules
from cvsim.numerics.selection import record_fit
from cvsim.numerics.workspace import Workspace


class Residuals(NamedTuple):
    """The series as detrended for one date. Only the values that its sums need are filled."""

    v: LaneArray  # (T+1,)
    dv: LaneArray  # (T+1,)
    products: LaneArray  # (K+1,), of dv


def residuals_for(T: int, rules: CodedRules) -> Residuals:
    return Residuals(LaneArray(T + 1), LaneArray(T + 1), LaneArray(len(rules.orders)))


@step
def fit_order(
    work: Workspace, squares: Lanes, products: LaneArray, k: int, df: Lanes, use: int
) -> None:
    """Record the fit of `work.moments`, from which every other regressor is partialled out."""
    M, L, inverse = work.moments, work.loadings, work.inverse
    alpha = factor(M, k, squares, products, L, inverse)
    ssr = where(squares == 0.0, 0.0, floor_ssr(M[k + 1, k + 1], work.products[0]))
    record_fit(work.fits[k], ssr, df, alpha, (L[k + 1, k], inverse[k]))
    if use == COMMON_SAMPLE:
        _fit_shorter_orders(M, L, k, ssr, alpha[0], work.common[k])


@routine
def _fit_shorter_orders(
    M: LaneArray, L: LaneArray, k: int, ssr: Lanes, alpha: Lanes, common: LaneArray
) -> None:
    """Orders k..0 on the sample of order k: drop the orthogonal columns one at a time."""
    common[0, LEVEL_SQUARES] = M[0, 0]
    for j in range(k, -1, -1):
        common[j, COMMON_SSR], common[j, COMMON_ALPHA] = ssr, alpha
        ssr += M[k + 1, j] * L[k + 1, j]
        alpha -= L[k + 2, j] * L[k + 1, j]
