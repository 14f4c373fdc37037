"""Which feature of a series sets its robust p-value apart from the Gaussian one.

Each feature is taken out of the fitted model in turn. The one whose removal moves the null
distribution furthest toward the other verdict is the cause.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cvsim.dgp.kernels.arma_tables import AR1, AR2, MA1, MA2
from cvsim.dgp.robust.model import RobustModel
from cvsim.dgp.robust.system import SystemModel
from cvsim.dgp.robust.wild import WildModel
from cvsim.dgp.shocks import is_stationary
from cvsim.inference.robust import RobustNull
from cvsim.methods.abilities import FittedNull
from cvsim.numerics.arrays import Floats

_DRAWS = 256
_SMALLEST_EFFECT = 0.15  # in standard deviations of the statistic
_CLEAR_CHANGE = 1.22  # the 10% point of the largest excursion of a Brownian bridge
_CHANGE = "a change in volatility"
_MA_DOUBT = (
    "if such a root is plausible, as a stationary series can look the same "
    "(robust_ma = false rules it out)"
)


class Cause(NamedTuple):
    words: str  # to follow "because of"
    doubt: str = ""  # the condition for trusting a null that has it
    leads: bool = False  # it is named whenever it matters, even if another matters more


def cause_of(robust: RobustNull, statistic: float, robust_rejects: bool) -> Cause | None:
    """None if no feature moves the distribution by much."""
    fitted, way = _extremity(robust, robust.model, statistic), -1 if robust_rejects else 1
    effects = {
        cause: way * (_extremity(robust, without, statistic) - fitted)
        for cause, without in _features(robust).items()
    }
    strong = [cause for cause, effect in effects.items() if effect > _SMALLEST_EFFECT]
    return max(strong, key=lambda cause: (cause.leads, effects[cause]), default=None)


def _extremity(robust: RobustNull, model: FittedNull, statistic: float) -> float:
    """How many standard deviations the statistic lies out in the test's tail."""
    draws = robust.statistics(model.draw(robust.random(0), _DRAWS)[0])
    draws = draws[np.isfinite(draws)]
    if len(draws) < 2 or not draws.std() > 0:
        return math.nan
    distance = float((statistic - draws.mean()) / draws.std())
    tails = {"lower": -distance, "upper": distance, "two-sided": abs(distance)}
    return tails[robust.procedure.rejection_tail]


def _features(robust: RobustNull) -> Mapping[Cause, FittedNull]:
    """Each with the model that lacks it."""
    model = robust.model
    if isinstance(model, WildModel):
        return _wild_features(robust, model)
    if isinstance(model, SystemModel):
        return _system_features(robust, model)
    return _arma_features(robust, model)


def _wild_features(robust: RobustNull, model: WildModel) -> dict[Cause, WildModel]:
    even = np.full(len(model.shocks), math.sqrt(np.mean(model.shocks**2)))
    features = {_uneven_shocks(robust, np.abs(model.shocks)): replace(model, shocks=even)}
    if len(model.ar) and is_stationary(model.ar):
        features[Cause("autocorrelation in the errors")] = replace(model, ar=np.zeros(0))
    return features


def _system_features(robust: RobustNull, model: SystemModel) -> dict[Cause, SystemModel]:
    sizes, mean = model.shock_sizes, model.terms.mean(axis=0)
    even = model.shocks * (math.sqrt(np.mean(sizes**2)) / np.maximum(sizes, 1e-9))[:, None]
    # A change in volatility also inflates the many short-run coefficients of a system.
    uneven = _uneven_shocks(robust, sizes)
    features = {
        uneven._replace(leads=uneven.words.startswith(_CHANGE)): replace(model, shocks=even)
    }
    if model.gammas.any():
        features[Cause("the short-run dynamics")] = replace(model, gammas=0 * model.gammas)
    if mean.any() and not model.impact.any():
        features[Cause("the variables' drift")] = replace(model, terms=model.terms - mean)
    return features


def _arma_features(robust: RobustNull, model: RobustModel) -> dict[Cause, RobustModel]:
    n, size = len(model.shocks), math.sqrt(np.mean(model.shocks**2))
    nothing, even = np.zeros(n), replace(model, shocks=np.full(n, size), rises=np.full(n, 0.5))
    features = {_uneven_shocks(robust, np.abs(model.shocks)): even}
    if model.jump_dates:
        jump = Cause(f"a {model.jump_name} at {robust.label(model.jump_dates[0])}")
        features[jump] = replace(model, jumps=nothing)
    if model.shift_date is not None:
        shift = Cause(f"a shift in the drift after {robust.label(model.shift_date)}")
        features[shift] = replace(model, shift=nothing)
    if model.wave is not None:
        features[Cause("the wave in its trend")] = replace(model, wave=None)
    if model.pattern.any():
        features[Cause("a seasonal pattern")] = replace(model, pattern=nothing)
    for factor, cause in enumerate([_regular_dynamics(model), Cause("seasonal autocorrelation")]):
        if model.factors[factor, [AR1, AR2, MA1, MA2]].any():
            factors = model.factors.copy()
            factors[factor] = 0
            features[cause] = replace(model, factors=factors)
    return features


def _regular_dynamics(model: RobustModel) -> Cause:
    """Either kind of root may be the alternative in disguise."""
    if model.has_negative_ma:
        return Cause("a negative MA root", _MA_DOUBT)
    persistent = model.form != "differences" and model.factors[0, AR1] > 0
    words = "persistence" if persistent else "autocorrelation"
    doubt = (
        f"if a stationary root of {model.settings.root:g} is plausible, as a unit root can look "
        "the same (robust_root lowers it)"
    )
    return Cause(f"{words} in the {model.subject}", doubt if model.is_on_root_bound else "")


def _uneven_shocks(robust: RobustNull, sizes: Floats) -> Cause:
    """A change in volatility if the cumulative sum of the shocks' sizes shows one."""
    model = robust.model
    excursions = np.abs((sizes - sizes.mean()).cumsum()[:-1])
    last = int(excursions.argmax())
    if not excursions[last] > _CLEAR_CHANGE * sizes.std() * math.sqrt(len(sizes)):
        date = robust.label(model.observation(int(sizes.argmax())))
        return Cause(f"shocks of uneven size, the largest at {date}")
    way = "falls" if sizes[: last + 1].mean() > sizes[last + 1 :].mean() else "rises"
    date = robust.label(model.observation(last))
    return Cause(f"{_CHANGE}, which {way} after {date}")
