"""The Dickey-Fuller regression with one break at every date, in time linear in T.

With an impulse it is Perron's (1990) Model 1 or 2; without, that of Zivot and Andrews (1992).
"""

from collections.abc import Callable

from cvsim.methods.trend_break.kernels.basis import (
    LEFT,
    RIGHT,
    Bases,
    advance,
    bases_for,
    clear_sums,
    dates_towards_middle,
    factor_orders,
    pivot_offset,
)
from cvsim.methods.trend_break.kernels.dummies import fit_break
from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import specialised, step
from cvsim.numerics.lanes import WIDTH
from cvsim.numerics.rules import (
    BREAK_RATIOS,
    NO_TREND,
    RAMP_TERM,
    UNUSED,
    CodedRules,
    needs_break_ratios,
)
from cvsim.numerics.selection import reset_best, store_best
from cvsim.numerics.series import load_detrended
from cvsim.numerics.workspace import Workspace, consider, run_search


def search(series: Floats, rules: CodedRules, terms: int) -> Floats:
    """`terms` are the break's dummies. Returns statistic, date and lags: (3, rules, R)."""
    terms |= BREAK_RATIOS * needs_break_ratios(rules)
    return run_search(scan_for(terms), series, rules, bases_for(rules))


@specialised
def scan_for(terms: int) -> Callable[..., None]:
    def scan_dates(
        series: Floats, rules: CodedRules, work: Workspace, bases: Bases, results: Floats
    ) -> None:
        (R, T), powers = series.shape, 1 if terms & NO_TREND else 2
        for first_row in range(0, R, WIDTH):
            squares = load_detrended(series, first_row, powers, work.u, work.du)
            factor_orders(rules, work, bases, squares, T, powers)
            reset_best(work.best, len(rules.table))
            for side in range(LEFT, RIGHT + 1, 2):
                for date in start_side(rules, bases, T, side, terms):
                    if fit_date(rules, work, bases, T, date, side, terms):
                        consider(date, date, rules, work)
            store_best(work.best, first_row, results)

    return scan_dates


@step
def start_side(rules: CodedRules, bases: Bases, T: int, side: int, terms: int) -> range:
    """The dates to pass to `fit_date`, all of them and in this order."""
    for k in range(len(rules.orders)):
        clear_sums(bases, k)
    return dates_towards_middle(rules, T, side, pivot_offset(terms, side))


@step
def fit_date(
    rules: CodedRules, work: Workspace, bases: Bases, T: int, date: int, side: int, terms: int
) -> bool:
    """Move every order on to `date`. If it is searched, fill `work.fits` and return True."""
    searched, pivot = rules.first_date <= date <= rules.last_date, date + pivot_offset(terms, side)
    for k in range(min(len(rules.orders), pivot - 1)):
        if rules.orders[k] != UNUSED:
            advance(work, bases, T, k, pivot, side, terms & RAMP_TERM != 0)
            if searched:
                fit_break(work, bases, T, k, pivot, side, terms, rules.orders[k])
    return searched
