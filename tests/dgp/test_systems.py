"""The generators of several variables."""

import numpy as np
import pytest

import cvsim
from cvsim.dgp.streams import generate
from cvsim.simulation.spec.model import parse_generator


def drawn(R, T, m, **keys):
    generator = parse_generator(keys)
    generator.check_variables(T, m)
    return np.vstack([block.copy() for block in generate(generator, 1, T, 0, R, m, "lanes")])


def test_common_trends_are_walks_and_then_noise():
    noise = drawn(5, 20, 3, name="common-trends", stationary=3)
    np.testing.assert_allclose(drawn(5, 20, 3, name="common-trends"), noise.cumsum(axis=1))
    mixed, time = (
        drawn(5, 20, 3, name="common-trends", stationary=1, drift=2, curvature=3),
        np.arange(1, 21),
    )
    noise[:, :, :2] = noise[:, :, :2].cumsum(axis=1)
    noise[:, :, 0] += 2 * time + 3 * time**2
    np.testing.assert_allclose(mixed, noise)


def test_walks_have_their_correlation_drift_and_volatility():
    keys = {"correlation": "1 .5 0; .5 1 -.3; 0 -.3 1", "drift": "1 0 -2"}
    changes = np.diff(
        drawn(4000, 41, 3, name="correlated-walks", shocks="variance-shift", shift_date=21, **keys),
        axis=1,
    )
    for part, scale in [(changes[:, :20], 1), (changes[:, 20:], 2)]:
        standard = (part.reshape(-1, 3) - [1, 0, -2]) / scale
        expected = [[1, 0.5, 0], [0.5, 1, -0.3], [0, -0.3, 1]]
        np.testing.assert_allclose(standard.T @ standard / len(standard), expected, atol=0.02)


@pytest.mark.parametrize("gamma", ["0.3 -0.2", "0.1 0.2 0; 0 0.3 0; -0.2 0 0"])
def test_the_vecm_follows_its_equation(gamma):
    shared = {"name": "vecm", "correlation": 0.3, "shocks": "student-t", "drift": "0.1 0 0"}
    relations = {"alpha": "-0.3 0.1 0; 0 -0.2 0", "beta": "1 -1 0; 0 1 -2", "constant": "1 2"}
    broken = {"break_date": 12, "level_break": "3 0", "beta_after": "1 -0.5 0; 0 1 -2"}
    u = np.diff(drawn(1, 30, 3, **shared)[0], axis=0, prepend=0)
    gammas = (
        [0.3 * np.eye(3), -0.2 * np.eye(3)]
        if ";" not in gamma
        else [np.array([[0.1, 0.2, 0], [0, 0.3, 0], [-0.2, 0, 0]])]
    )
    y = [np.zeros(3)] * 3
    for t in range(30):
        a, b, c = y[-1]
        first = a - b - 1 if t < 12 else a - 0.5 * b - 4
        change = first * np.array([-0.3, 0.1, 0]) + (b - 2 * c - 2) * np.array([0, -0.2, 0])
        change += sum(g @ (y[-1 - i] - y[-2 - i]) for i, g in enumerate(gammas))
        y.append(y[-1] + change + u[t])
    np.testing.assert_allclose(
        drawn(1, 30, 3, gamma=gamma, **shared, **relations, **broken)[0], y[3:]
    )


@pytest.mark.parametrize(
    ("dgp", "message"),
    [
        ({"alpha": [0.3, 0], "beta": [1, -1]}, "explosive"),
        ({"alpha": "-1 0 0", "beta": "1 0 0"}, "3 variables, but the test has 2"),
        ({"alpha": "-1 0"}, "both alpha and beta"),
        ({"alpha": "-1 0", "beta": "1 0; 0 1"}, "same rows and columns"),
        ({"alpha": "-1 0; 1", "beta": "1 0"}, "rows of one length"),
        ({"gamma": "1 2 3; 1 2 3"}, "gamma: give one row"),
        ({"correlation": -1}, "not the correlation matrix"),
        ({"drift": "1 2 3"}, "each of the 2 variables"),
        ({"level_break": 1}, "no effect unless alpha and beta"),
        ({"name": "common-trends", "stationary": 3}, "more than the 2 variables"),
    ],
)
def test_mistakes(dgp, message):
    with pytest.raises(cvsim.SpecError, match=message):
        cvsim.Spec(test="johansen", T=50, dgp={"name": "vecm"} | dgp)
