"""A command that refuses a repeated flag, where click would silently keep the last value."""

from typing import Any

from typer.core import TyperCommand

from harvestfit.errors import InputError


class EachFlagOnce(TyperCommand):
    def parse_args(self, context: Any, arguments: list[str]) -> list[str]:
        given = self.make_parser(context).parse_args(list(arguments))[2]
        for flag in given:
            if given.count(flag) > 1 and not flag.multiple:
                name = flag.opts[0]
                raise InputError(f"{name} is given more than once; run the command once for each")
        return super().parse_args(context, arguments)
