"""A statistic for fault scenarios, which crawls as long as a file `brake` lies beside this one.

So a run makes progress through a long fault, cannot finish before it, and needs little processor.
"""

import time
from pathlib import Path

import numpy as np


def variance_ratio(y):
    if Path(__file__).with_name("brake").exists():
        time.sleep(len(y) / 2048)
    return np.diff(y, axis=1).var(axis=1) / y.var(axis=1)
