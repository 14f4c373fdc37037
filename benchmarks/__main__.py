import importlib
import sys

from benchmarks.measure import describe_machine

PARTS = [
    "kernels",
    "others",
    "cointegration",
    "searches",
    "family",
    "compilation",
    "lookup",
    "memory",
    "scaling",
    "driver",
    "merge",
    "recovery",
    "startup",
    "reading",
]
ON_REQUEST = [
    "billion",
    "size",
    "atlas_size",
    "robust",
    "robust_size",
    "cointegration_size",
    "cointegration_tables",
    "searches_accuracy",
    "family_accuracy",
    "notices",
    "outliers",
    "assembly",
    "release",
]

if __name__ == "__main__":
    chosen = sys.argv[1:] or PARTS
    if unknown := set(chosen) - {*PARTS, *ON_REQUEST}:
        sys.exit(f"No benchmark {', '.join(unknown)}. There are: {', '.join(PARTS + ON_REQUEST)}.")
    print(describe_machine())
    for part in chosen:
        module = importlib.import_module(f"benchmarks.{part}")
        print(f"\n{part}: {module.__doc__.splitlines()[0]}", flush=True)
        module.main()
