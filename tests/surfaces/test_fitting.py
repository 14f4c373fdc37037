import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import cvsim
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.surfaces.curve import PROBABILITIES, QuantileCurve, uncrossed
from cvsim.simulation.surfaces.fitting import Points, fit_surface

SIZES = [20, 25, 30, 40, 60, 100, 200, 400, 1000]
FIVE = list(PROBABILITIES).index(0.05)


def points(shift, seed=0):
    random = np.random.default_rng(seed)
    return Points.join(
        [Points.at(T, Distribution.of(random.normal(shift(T), 1, 50_000))) for T in SIZES]
    )


@pytest.mark.parametrize(
    ("shift", "powers"),
    [
        (lambda T: 0, ()),
        (lambda T: 9 / T, (1,)),
        (lambda T: 4 / T**0.5, (0.5,)),
        (lambda T: 5 / T + 900 / T**2, (1, 2)),
    ],
)
def test_the_fit_chooses_its_terms_and_is_weighted_least_squares(shift, powers):
    simulated = points(shift)
    surface = fit_surface(simulated)
    assert surface.form.powers == powers
    design = np.array(SIZES, float)[:, None] ** -np.array([0, *powers])
    theirs = sm.WLS(simulated.quantiles[:, FIVE], design, simulated.errors[:, FIVE] ** -2).fit()
    np.testing.assert_allclose(surface.coefficients[FIVE], theirs.params)
    np.testing.assert_allclose(surface.covariances[FIVE], theirs.normalized_cov_params)
    assert surface.chi_squared[FIVE] == pytest.approx(theirs.ssr)
    limits = (surface.coefficients[:, 0] - stats.norm.ppf(PROBABILITIES)) / surface.std_errors[:, 0]
    assert np.abs(limits).max() < 4
    curve, at = surface.curve(137), np.array([137.0**-power for power in (0, *powers)])
    assert curve.std_error(0.05) == pytest.approx(
        np.sqrt(at @ theirs.normalized_cov_params @ at), rel=0.3
    )


def test_a_jump_shows_as_lack_of_fit():
    assert fit_surface(points(lambda T: 0.2 * (T == 40))).misfit > 10


@given(seed=st.integers(0, 999), p=st.floats(0.001, 0.999))
def test_crossed_quantiles_still_give_p_values_that_rise_and_invert(seed, p):
    noisy = stats.norm.ppf(PROBABILITIES) + np.random.default_rng(seed).normal(
        0, 0.2, len(PROBABILITIES)
    )
    curve = QuantileCurve(uncrossed(noisy.round(1)), 1000)
    assert (np.diff(curve.quantiles) > 0).all()
    assert (np.diff(curve.count_below(np.linspace(-5, 5, 300))) >= 0).all()
    smooth = QuantileCurve(uncrossed(noisy), 1000)
    assert smooth.pvalue(float(smooth.quantile(p)), "lower")[0] == pytest.approx(p, abs=1e-9)


def test_the_command(cli, client):
    spec = {"test": "adf", "T": [25, 30, 40, 60, 100, 250], "k": [0, 1], "replications": 40_000}
    cvsim.run(spec, "store", client)
    assert "lack of fit p" in cli("surface", "store", "--plot", "fit.svg").out
    assert "Residuals" in Path("fit.svg").read_text()
    (exported,) = json.loads(cli("surface", "store", "--k", 0, "--format", "json").out)
    quantiles = np.array(exported["coefficients"]) @ (137.0 - exported["offset"]) ** -np.array(
        exported["powers"]
    )
    (at,) = json.loads(
        cli(
            "surface", "store", "--k", 0, "--at", 137, "--probability", 0.05, "--format", "json"
        ).out
    )
    assert quantiles[FIVE] == pytest.approx(at["critical_value"])
    assert at["critical_value"] == pytest.approx(
        -2.8829, abs=4 * at["std_error"]
    )  # MacKinnon (2010)
    rows = pd.read_csv(io.StringIO(cli("surface", "store", "--k", 0, "--format", "csv").out))
    np.testing.assert_allclose(rows["coefficient"], np.ravel(exported["coefficients"]))
    beyond = cli("surface", "store", "--at", 900)
    for text in (beyond.out, beyond.err):
        assert "extrapolation beyond 250, where the surface's standard error does not hold" in text
    assert "does not hold" not in "".join(cli("surface", "store", "--at", 250)[1:])
    assert "below the smallest T" in cli("surface", "store", "--at", 20).err
    assert "4 or more values of T" in cli("surface", "store", "--T", "25,30").err
    far = cli("surface", "store", "--at", 900, "--format", "json")
    assert far.err.count("extrapolation") == 1


def test_a_truncation_that_jumps_is_refused(cli, client):
    spec = {"test": "kpss", "T": [20, 40, 100, 300], "k": ["short", 2], "replications": 10_000}
    cvsim.run(spec, "store", client)
    assert "k = short is left out" in cli("surface", "store").err
    assert "Use a fixed k" in cli("surface", "store", "--k", "short").err
