"""Other people's series and tables, which are not part of this project."""

import os
from pathlib import Path

import pytest


def outside(name):
    folder = os.environ.get("CVSIM_OUTSIDE_DATA")
    if not folder:
        pytest.skip(f"set CVSIM_OUTSIDE_DATA to the folder that holds {name}")
    return Path(folder, name)
