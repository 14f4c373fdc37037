from plain import _series
from support import plain_outliers as plain

# With ARMA terms, two optimisers agree less closely. tests/kernels/test_outliers.py has those.
CASES = [{"order": "0,1,0"}, {"order": "0,2,0"}]
null = _series.random_walk


def alternative(random, R, T):
    return null(random, R, T) + _series.spike(T, 6)


def statistic(y, order):
    model = plain.fit(y, tuple(map(int, order.split(","))))
    residuals = model.residuals(y)
    return model.strongest(residuals)[0] / plain.sigma_of(residuals)
