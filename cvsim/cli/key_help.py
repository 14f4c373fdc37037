"""Help that lists the keys of the tests that the command names."""

import contextlib
import re
from typing import Any

from typer.core import TyperCommand

from cvsim import consent
from cvsim.errors import InputError

DEFAULT_TEST = "perron"
_DEFAULT_OF_COMMAND = {"path": "gsadf"}


class CommandWithKeys(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        self._words = [word for argument in args for word in re.split("[=,+]", argument)]
        self._named = re.findall(r"--test[ =](\S+)", " ".join(args))
        return super().parse_args(ctx, args)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from cvsim.methods.describing import described_keys
        from cvsim.methods.registry import find_procedure

        if "--allow-code" in self._words:
            consent.give()
        kinds = [find_procedure(name) for each in self._named for name in re.split("[,+]", each)]
        for word in [] if kinds else self._words:
            with contextlib.suppress(InputError):  # it names no test
                kinds.append(find_procedure(word))
        usual = _DEFAULT_OF_COMMAND.get(str(self.name), DEFAULT_TEST)
        for kind in dict.fromkeys(kinds or [find_procedure(usual)]):
            flags = [(f"--{key.name.replace('_', '-')}", key.help) for key in described_keys(kind)]
            with formatter.section(f"Keys of {kind.name}, after {kind.citation}"):
                formatter.write_dl(flags or [("(none)", "")])
