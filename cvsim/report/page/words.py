"""What a calculator says of a set of options."""

from typing import NamedTuple

from cvsim.methods.abilities import HasBounds, HasRobustNull
from cvsim.methods.contract import Procedure

_REJECT, _KEEP = "Reject the null at the 5% level.", "Do not reject the null at the 5% level."
_GAUSSIAN = (
    "The null has Gaussian errors of constant variance, with no autocorrelation. These values "
    "mislead if your series' volatility changes, if it jumps, or if its errors have more "
    "autocorrelation than the test's lags take up: a 5% test may then reject a true null a third "
    "of the time or more."
)


class Words(NamedTuple):
    title: str
    hypotheses: str
    caveat: str
    beyond: str = _REJECT  # the verdict on a statistic beyond the 5% point
    within: str = _KEEP
    rule: str = "Reject the null if your statistic lies"  # the page adds where


def of_its_own_null(procedure: Procedure) -> Words:
    title, null, alternative, _, caveat = procedure.wording()
    caveats = [_GAUSSIAN, caveat]
    if isinstance(procedure, HasRobustNull):
        caveats.append(
            "For a p-value that allows for your series' own errors, run "
            f"cvsim test FILE --test {procedure.name} --null robust."
        )
    words = Words(
        title, f"Null: {null}. Alternative: {alternative}.", " ".join(filter(None, caveats))
    )
    return (
        _of_a_bound(words, dict(procedure)["bound"]) if isinstance(procedure, HasBounds) else words
    )


def _of_a_bound(words: Words, bound: str) -> Words:
    """One bound can settle only one of the two verdicts."""
    both = (
        " The lower bound is for regressors that are I(0), and the upper for those that are I(1). "
        "Between the two the test is inconclusive."
    )
    words = words._replace(hypotheses=words.hypotheses + both)
    if bound == "upper":
        return words._replace(
            within="It does not pass the upper bound at the 5% level. If it passes the lower "
            "bound, the test is inconclusive; otherwise, do not reject the null."
        )
    return words._replace(
        beyond="It passes the lower bound at the 5% level. Reject the null only if it passes the "
        "upper bound too; otherwise, the test is inconclusive.",
        rule="Your statistic passes the lower bound if it lies",
    )


def of_a_generator(title: str, generator: str, is_built_in_test: bool) -> Words:
    """The generator may be an alternative, as in a study of power."""
    instead = ", which takes the place of the test's own null hypothesis" * is_built_in_test
    return Words(
        title,
        f"Null: the series comes from the generator {generator}{instead}.",
        "These values mislead if your series is unlike those of that generator, as when its "
        "volatility changes or it jumps.",
    )
