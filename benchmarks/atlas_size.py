"""The size of the atlas's 5% and 1% points, at ten left-out combinations for each family."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import left_out


def main():
    for family, tests in left_out.families().items():
        print(f"  {family}")
        for test, T, options in left_out.combinations(tests, 10):
            five, one = left_out.true_sizes(test, T, options, 200_000)
            verdict = "" if 0.048 <= five <= 0.052 else "  MISSED"
            print(f"    {five:.2%} {one:.2%}  {test}, T = {T}, {options}{verdict}", flush=True)
