"""The command for size and power studies."""

from pathlib import Path
from typing import Annotated

from typer import Option

from cvsim.cli import options as flag
from cvsim.cli.stopping import stop_on_signals


def power(
    spec: flag.SpecName,
    null: Annotated[
        str | None,
        Option(
            metavar="NAME|SPEC", help="A generator, or a spec with one. Default: the test's own."
        ),
    ] = None,
    test: Annotated[
        list[str] | None, Option(metavar="NAME,NAME", help="Compare these on the same draws.")
    ] = None,
    level: Annotated[str, Option(metavar="P", help="The test's size under the null.")] = "0.05",
    critical_value: Annotated[
        list[str] | None, Option(metavar="X", help="Use this in place of a simulated null.")
    ] = None,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw the curve here.")] = None,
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
    """Print how often a test rejects on each of a spec's data generators."""
    stop_on_signals(resumable=True)
    loaded = flag.spec_with(spec, T, replications=replications, seed=seed)
    from cvsim.api.power_study import power as rejection_rates
    from cvsim.inference.null import Inference
    from cvsim.report.comparison import comparison_table
    from cvsim.report.power import power_table
    from cvsim.report.records import check_format
    from cvsim.resources import shipped_specs

    check_format(format)
    is_spec = null is not None and (null in shipped_specs() or null.endswith((".yaml", ".yml")))
    frame = rejection_rates(
        loaded,
        flag.spec_with(null).dgp if null and is_spec else null,
        tests=flag.items(test),
        level=Inference.parse_value("level", level),
        critical_value=critical_value or None,
        store=flag.store_for(loaded, store),
        workers=workers,
        cluster=cluster,
        plot=plot,
        progress=not quiet,
    )
    flag.show(comparison_table(frame, format) if test else power_table(frame, format))
