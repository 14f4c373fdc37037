"""Programs read columns by position, so an option that a test gains must come last."""

from collections.abc import Iterable

# Each test's options in the first release, whose columns stand in the middle of a row.
_LAGS, _WINDOW, _ARIMA = "k kmin kmax lag_level", "trim first_date last_date", "order d types delta"
_FIRST_OPTIONS = {
    "adf": f"{_LAGS} trend",
    "christiano": "statistic null_model null_ar ar_order k pilot_replications break_date "
    + _WINDOW,
    "dfgls": f"{_LAGS} trend",
    "kpss": "k trend",
    "lee-strazicich": f"{_LAGS} model {_WINDOW} breaks",
    "lumsdaine-papell": f"{_LAGS} model {_WINDOW}",
    "max-outlier": f"{_ARIMA} null_ar null_ma",
    "outlier-adf": f"{_LAGS} trend {_ARIMA} threshold outliers calibration plant_outliers io_term",
    "perron": f"{_LAGS} model break_rule break_date {_WINDOW}",
    "phillips-perron": "k trend statistic",
    "robinson": "d frequencies ar_order trend break_terms break_date statistic alternative theta "
    + _WINDOW,
    "robust-adf": f"{_LAGS} trend",
    "zivot-andrews": f"{_LAGS} model break_rule break_date {_WINDOW} lag_choice",
}


def later_options(test: str, options: Iterable[str]) -> list[str]:
    """A test that the first release did not have has no columns to keep in place."""
    first = _FIRST_OPTIONS.get(test)
    return [key for key in options if key not in first.split()] if first else []
