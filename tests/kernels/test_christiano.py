import numpy as np
import pytest

import cvsim
from cvsim.methods.trend_break._significance import log_survival
from cvsim.simulation.plan.scans import scans_of

from support import plain_christiano as plain
from support.specs import walks


@pytest.mark.parametrize(("ar_order", "k"), [(2, 2), (1, 0), (4, 1)])
def test_every_statistic_against_least_squares(ar_order, k):
    for y in walks(3, 37):
        dates = range(max(ar_order + 2, k + 3), 35)
        F = np.array([plain.f_ratio(y, date, ar_order) for date in dates])
        t, lr = np.array([plain.t_and_likelihood_ratio(y, date, k) for date in dates]).T

        def ours(statistic, y=y, **options):
            lags = {"k": k} if statistic not in ("f", "max-f") else {}
            return cvsim.statistic(
                "christiano", y, statistic=statistic, ar_order=ar_order, **lags, **options
            )

        for name, path in {"f": F, "t": t, "lr": lr}.items():
            np.testing.assert_allclose([ours(name, break_date=d) for d in dates], path, atol=1e-7)
        for part in (slice(None), slice(5, 12)):
            high, low = F[part].argmax(), t[part].argmin()
            expected = {"max-f": F[part][high], "min-t": t[part][low], "t-at-max-f": t[part][high]}
            expected |= {"lr-at-max-f": lr[part][high], "lr-at-min-t": lr[part][low]}
            window = {"first_date": dates[part][0], "last_date": dates[part][-1]}
            assert {name: ours(name, **window) for name in expected} == pytest.approx(
                expected, abs=1e-7
            )


def test_the_first_pass_recovers_a_known_tail():
    scales = np.array([[1.0], [7.0]])
    table = log_survival(
        np.random.default_rng(i).exponential(scales, (2, 20_000)) for i in range(10)
    )
    knots = table[:, :1] * np.arange(table.shape[1] - 1)
    np.testing.assert_allclose(table[:, 1:], -knots / scales, rtol=0.07, atol=0.003)


def test_min_sig_is_the_smallest_of_each_dates_p_value():
    def draws(seed=0, **keys):
        scans = scans_of(cvsim.Spec(test="christiano", T=30, seed=seed, **keys))
        return np.vstack([scan.draw(0, 40_000) for scan in scans])

    window = {"first_date": 8, "last_date": 20}
    smallest, at_max_f = draws(statistic=["min-sig", "sig-at-max-f"], **window)
    F = draws(statistic="f", break_date="8..20")
    others = np.sort(draws(1, statistic="f", break_date="8..20"))
    pvalues = (
        1 - np.array([np.searchsorted(*pair) for pair in zip(others, F, strict=True)]) / 40_000
    )
    for ours, counted in [
        (smallest, pvalues.min(0)),
        (at_max_f, pvalues[F.argmax(0), np.arange(40_000)]),
    ]:
        error = np.sqrt(counted * (1 - counted) * (1 / 40_000 + 1 / 100_000))
        assert (np.abs(ours - counted) < 5 * error + 2e-4).all()
