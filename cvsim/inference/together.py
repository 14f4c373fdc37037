"""Simulating in one pass the nulls that a table of statistics is about to ask for one by one."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from cvsim.dgp.base import Generator
from cvsim.inference.null import Inference, charted, simulated
from cvsim.methods.contract import Procedure
from cvsim.usercode import names_code

Case = tuple[Procedure, Generator, Inference]


def simulate_together(cases: Sequence[Case], T: int) -> None:
    """They are left in the cache. A cell's draws do not depend on what shares its scan."""
    groups: dict[Hashable, list[Case]] = defaultdict(list)
    for procedure, generator, asked in cases:
        is_drawn = asked.null != "robust" and asked.store is None
        if (
            is_drawn
            and not names_code(generator.name)
            and not charted(procedure, generator, T, asked)
        ):
            size = asked.replications or procedure.default_replications(T)
            groups[generator, procedure.scan_group(), size].append((procedure, generator, asked))
    for group in (group for group in groups.values() if len(group) > 1):
        simulated([procedure for procedure, _, _ in group], group[0][1], T, group[0][2])
