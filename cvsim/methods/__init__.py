"""The tests. One is found by its file: FAMILY/zivot_andrews.py holds `zivot-andrews`.

A family keeps its kernels in kernels/, and whatever else is not a test in a file that starts with
an underscore. Nothing is imported here, so that listing the tests costs nothing.
"""

from pathlib import Path

TEST_MODULES = {
    file.stem.replace("_", "-"): f"{__name__}.{file.parent.name}.{file.stem}"
    for file in sorted(Path(__file__).parent.glob("*/[a-z]*.py"))
    if file.stem.isidentifier()
}
