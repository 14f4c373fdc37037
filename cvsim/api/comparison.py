"""Several tests in one study of power."""

from collections.abc import Sequence

from cvsim.api.battery import find_procedures, share_options
from cvsim.api.specs import load_spec
from cvsim.dgp.base import OwnNull
from cvsim.errors import SpecError
from cvsim.simulation.spec.model import Spec, procedure_type


def specs_to_compare(spec: Spec, tests: Sequence[str] | str) -> list[Spec]:
    """They have one seed and one generator, so every test sees the same series."""
    if spec.dgp["name"] == OwnNull.name:
        raise SpecError("dgp: name the generator on which the tests are to be compared.")
    fields, keys = procedure_type(spec).model_fields, spec.to_dict()
    options = {key: keys.pop(key) for key in fields}
    chosen = {key: value for key, value in options.items() if value != fields[key].default}
    calls = share_options(find_procedures(tests, spec.code_path), chosen)
    return [load_spec(keys | own | {"test": kind.name}) for kind, own in calls]
