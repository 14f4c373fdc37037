"""Several tests in one study of power."""

import contextlib

from cvsim.api.battery import Tests, find_procedures, share_options
from cvsim.api.specs import load_spec
from cvsim.dgp.base import OwnNull
from cvsim.errors import SpecError
from cvsim.fields import defaults_of
from cvsim.simulation.spec.model import Spec, procedure_type, stream_of


def specs_to_compare(spec: Spec, tests: Tests) -> list[Spec]:
    """They have one seed and one generator, so every test sees the same series."""
    if spec.dgp["name"] == OwnNull.name:
        raise SpecError("dgp: name the generator on which the tests are to be compared.")
    defaults, keys = defaults_of(procedure_type(spec)), spec.to_dict()
    options = {key: keys.pop(key) for key in defaults}
    chosen = {key: value for key, value in options.items() if value != defaults[key]}
    specs = []
    for kind, own in share_options(find_procedures(tests, spec.code_path), chosen, tests):
        compared = load_spec(keys | own | {"test": kind.name})
        if stream_of(compared) != stream_of(spec) and "stream" not in kind.model_fields:
            compared = compared.replace(stream=stream_of(spec))
        # A spec does not know which defaults were written in it, so each goes where it can.
        for key in (k for k in options if k in kind.model_fields and k not in own | chosen):
            with contextlib.suppress(SpecError):
                compared = compared.replace(**{key: options[key]})
        specs.append(compared)
    return specs
