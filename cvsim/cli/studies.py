"""The command for size and power studies."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cvsim.cli import options as flag
from cvsim.cli.options import Text, Texts, text
from cvsim.cli.stopping import stop_on_signals
from cvsim.errors import InputError


def power(
    arguments: Annotated[list[str], Argument(metavar="SPEC", help=flag.SPEC_HELP)],
    null: Annotated[
        Text, text("A generator or spec. Default: the test's own.", "NAME|SPEC")
    ] = None,
    test: Annotated[Texts, text("Compare these on the same draws.", "NAME,NAME")] = None,
    level: Annotated[str, Option(metavar="P", help="The test's size under the null.")] = "0.05",
    critical_value: Annotated[Texts, text("Use this in place of a simulated null.", "X")] = None,
    plot: Annotated[Path | None, text("Draw the curve here.", "FILE")] = None,
    store: flag.Store = None,
    T: flag.Sizes = None,
    replications: flag.Replications = None,
    seed: flag.Seed = None,
    workers: flag.Workers = None,
    cluster: flag.Cluster = None,
    format: flag.Format = "text",
    quiet: flag.Quiet = False,
    allow_code: flag.AllowCode = False,
) -> None:
    """Print how often a test rejects on each of a spec's data generators.

    With --test, a key as a flag replaces the spec's, for all the tests or for one: --kpss-k 4.
    """
    spec, extra = flag.operand_and_keys(arguments, "SPEC")
    if extra and not test:
        raise InputError(f"--{next(iter(extra))} is not a flag. Put the key in the spec.")
    stop_on_signals(resumable=True)
    loaded = flag.spec_with(spec, T, replications=replications, seed=seed)
    from cvsim.api.battery import find_procedures, share_options
    from cvsim.api.power_study import power as rejection_rates
    from cvsim.inference.null import Inference
    from cvsim.report.comparison import comparison_table
    from cvsim.report.power import power_table
    from cvsim.resources import shipped_specs

    kinds = find_procedures(",".join(test), loaded.code_path) if test else []
    tests = {kind.name: own for kind, own in share_options(kinds, flag.option_keys(extra))}
    is_spec = null is not None and (null in shipped_specs() or null.endswith((".yaml", ".yml")))
    frame = rejection_rates(
        loaded,
        flag.spec_with(null).dgp if null and is_spec else null,
        tests=tests or None,
        level=Inference.parse_value("level", level),
        critical_value=critical_value or None,
        store=flag.store_for(loaded, store),
        workers=workers,
        cluster=cluster,
        plot=plot,
        progress=not quiet,
    )
    flag.show(comparison_table(frame, format) if test else power_table(frame, format))
