"""The regression of an error-correction model, coded as the arrays that its kernels read.

Every possible column has a number. First come the deterministic terms, then the m lagged levels,
then the m differences at lag 0, at lag 1, and so on.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.rules import penalty_weight

ALWAYS = -1  # the group of a column that no rule can drop


class Column(NamedTuple):
    number: int
    group: int = ALWAYS
    order: int = 0  # the least order of its group that includes it


class Design(NamedTuple):
    """A rule chooses one order for each group, on the sample that the longest lag leaves."""

    terms: Floats  # (deterministic terms, T)
    variables: int
    level_powers: int  # the terms of a trend that can leave the levels without changing the fit
    change_powers: int  # likewise, the differences
    longest: int  # lag
    longest_fixed: int  # among the columns that are always in
    dependents: int
    restricted_from: int  # in `final`: the first column of the long run
    final: Ints  # the short run, the long run, and the dependents
    search: Ints  # the columns that are always in, each group's by order, and the dependents
    starts: Ints  # (groups + 1,), in `search`
    ranges: Ints  # (groups, 2): the lowest and highest order
    groups: Ints  # by column number
    orders: Ints  # by column number
    penalties: Floats  # exp of the criterion's penalty, by the number of optional columns


def encode(
    terms: Floats,
    variables: int,
    powers: tuple[int, int],
    short_run: Sequence[Column],
    long_run: Sequence[int],
    dependents: Sequence[int],
    ranges: Sequence[tuple[int, int]],
    criterion: str,
) -> Design:
    def lag_of(column: Column) -> int:
        return max((column.number - len(terms)) // variables - 1, 0)

    optional = [c for c in short_run if c.group != ALWAYS and c.order > ranges[c.group][0]]
    optional.sort(key=lambda column: (column.group, column.order))
    fixed = [column for column in short_run if column not in optional]
    longest = max(map(lag_of, short_run), default=0)
    groups, orders = np.full((2, len(terms) + variables * (longest + 2)), ALWAYS)
    for column in optional:
        groups[column.number], orders[column.number] = column.group, column.order
    always = [*(column.number for column in fixed), *long_run]
    sizes = [sum(column.group == group for column in optional) for group in range(len(ranges))]
    rows = terms.shape[1] - longest - 1
    each_column = len(dependents) * penalty_weight(criterion, rows) / rows if optional else 0.0
    return Design(
        terms=np.ascontiguousarray(terms, np.float64),
        variables=variables,
        level_powers=powers[0],
        change_powers=powers[1],
        longest=longest,
        longest_fixed=max(map(lag_of, fixed), default=0),
        dependents=len(dependents),
        restricted_from=len(short_run),
        final=np.array([*(column.number for column in short_run), *long_run, *dependents]),
        search=np.array([*always, *(column.number for column in optional), *dependents]),
        starts=np.cumsum([len(always), *sizes]),
        ranges=np.array(ranges, np.int64).reshape(-1, 2),
        groups=groups,
        orders=orders,
        penalties=np.exp(each_column * np.arange(len(optional) + 1)),
    )
