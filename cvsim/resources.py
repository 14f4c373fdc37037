"""The specs, data and printed tables that ship in the package."""

from pathlib import Path

_PACKAGE = Path(__file__).parent

DATA = _PACKAGE / "data"

# A wheel carries configs/ inside the package; a checkout has it at the top.
CONFIGS = _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parent / "configs"


def shipped_specs() -> dict[str, Path]:
    return {path.stem: path for path in sorted(CONFIGS.glob("*.yaml"))}
