"""The real series and the printed figures that ship in the package."""

import numpy as np
import pandas as pd

from cvsim.report.records import Record
from cvsim.resources import DATA


def nelson_plosser(name: str) -> pd.Series:
    """One series by year to 1970, in logs but for the interest rate."""
    levels = pd.read_csv(DATA / "nelson_plosser.csv", index_col="year")[name].dropna()
    return levels if name == "interest_rate" else np.log(levels)


def extended_nelson_plosser(name: str) -> pd.Series:
    """Likewise, to 1988."""
    return pd.read_csv(DATA / "nelson_plosser_extended_logs.csv", index_col="year")[name].dropna()


def printed(name: str, *as_text: str) -> list[Record]:
    table = pd.read_csv(DATA / f"{name}.csv", dtype=dict.fromkeys(as_text, str))
    return list(table.to_dict("records"))
