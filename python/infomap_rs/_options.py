"""`Options`, a reusable set of options, and the help that lists them."""

import inspect
import textwrap
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any, TypeVar

from ._keywords import DeclaredOptions

_Function = TypeVar("_Function", bound=Callable[..., Any])

DEFAULTS = {option.name: option.default for option in fields(DeclaredOptions)}
SWITCHES = {option.name for option in fields(DeclaredOptions) if option.type == bool | None}
_IN_HELP = [option for option in fields(DeclaredOptions) if "help" in option.metadata]
_HELP = "\n\nThe options:\n\n" + "\n".join(
    textwrap.fill(f"{option.name}={option.default!r}: {option.metadata['help']}", 110, subsequent_indent="    ")
    for option in _IN_HELP
)
_HELP += "\n\nThe older spellings and the tuning knobs of the C++ package work too. docs/compatibility.md lists them."


class Options(DeclaredOptions):
    """A set of options that can be passed to any run as `options=`. It cannot be changed, but `replace` makes a copy.

    >>> Options(two_level=True).replace(num_trials=10)
    Options(two_level=True, num_trials=10)
    """

    def replace(self, **changes: Any) -> "Options":
        """Returns these options with some values changed."""
        return replace(self, **changes)

    def to_kwargs(self) -> dict[str, Any]:
        """Returns the options that do not have their default value, as keywords for a run."""

        def is_default(name: str, value: object) -> bool:
            return value is None or isinstance(value, int | float) and value == DEFAULTS[name]

        return {name: value for name in DEFAULTS if not is_default(name, value := getattr(self, name))}

    def __repr__(self) -> str:
        return f"Options({', '.join(f'{name}={value!r}' for name, value in self.to_kwargs().items())})"


Options.__doc__ = (inspect.getdoc(Options) or "") + _HELP


def listing_options(function: _Function) -> _Function:
    """Shows each option in the help and in the signature of a function that takes them as further keywords."""
    signature = inspect.signature(function)
    own = [parameter for parameter in signature.parameters.values() if parameter.kind != parameter.VAR_KEYWORD]
    options = [inspect.Parameter(it.name, inspect.Parameter.KEYWORD_ONLY, default=it.default) for it in _IN_HELP]
    further = inspect.Parameter("keywords", inspect.Parameter.VAR_KEYWORD)
    vars(function)["__signature__"] = signature.replace(parameters=[*own, *options, further])
    function.__doc__ = (inspect.getdoc(function) or "") + _HELP
    return function
