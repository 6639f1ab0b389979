"""Collects the options of a run, which the library then parses and checks.

Keywords are passed to the library by name. Only strings of flags go through the command's parser.
"""

import os
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ._errors import ArgumentError

Arguments = str | Iterable[str] | None
# Either some command-line words, or the name and the value of one option.
Setting = list[str] | tuple[str, bool | float | str]


@dataclass(frozen=True)
class Options:
    """Flags and keywords, of which later ones override earlier ones."""

    earlier: tuple[Setting, ...] = ()
    keywords: Mapping[str, Any] = field(default_factory=dict)

    def updated(self, args: Arguments, keywords: Mapping[str, Any]) -> "Options":
        """Returns these options followed by the given ones."""
        given = {name: value for name, value in keywords.items() if name != "options" and value is not None}
        given = {**(keywords.get("options") or {}), **given}
        words = _split(args) if isinstance(args, str) else [os.fspath(word) for word in args or ()]
        kept = {name: value for name, value in self.keywords.items() if name not in given}
        if not words:
            return Options(self.earlier, {**kept, **given})
        # The new words must come after the old keywords, so that they override them.
        verbosity = {name: kept.pop(name) for name in ("silent", "verbosity_level") if name in kept}
        return Options((*self.earlier, *_settings_of(kept), words), {**verbosity, **given})

    def settings(self) -> list[Setting]:
        """Returns everything to pass to the library, in order. A run is silent unless it is asked to print."""
        settings = [*self.earlier, *_settings_of(self.keywords)]
        if self.keywords.get("dialect"):
            # The dialect changes the meaning of `-o`, so it must be known before any words are parsed.
            settings.insert(0, ("dialect", str(self.keywords["dialect"])))
        prints = self.keywords.get("silent") is False or any(map(_is_verbose, settings))
        return settings if prints or any(map(_is_silent, settings)) else [*settings, ("silent", True)]

    @property
    def is_silent(self) -> bool:
        return any(map(_is_silent, self.settings()))


def _is_silent(setting: Setting) -> bool:
    return "--silent" in setting if isinstance(setting, list) else setting == ("silent", True)


def _is_verbose(setting: Setting) -> bool:
    if isinstance(setting, list):
        return any(word == "--verbose" or word.startswith("-v") for word in setting)
    return setting[0] == "verbose" and setting[1] != "0"


def _split(flags: str) -> list[str]:
    """Splits at blanks outside quotes. Backslashes are left alone, because Windows paths contain them."""
    lexer = shlex.shlex(flags, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        return list(lexer)
    except ValueError:
        return flags.split()


def _settings_of(keywords: Mapping[str, Any]) -> list[Setting]:
    settings: list[Setting] = []
    for keyword, given in keywords.items():
        name, value = _in_library_terms(keyword, _plain(given))
        # For these two options, False is an answer. For all others it means that the option is not given.
        if value is not None and (value is not False or name in ("header", "quotes")):
            settings.append((name, _scalar(value)))
    if _plain(keywords.get("directed")) is False and "flow_model" not in keywords:
        settings.append(("flow_model", "undirected"))
    return settings


def _plain(value: Any) -> Any:
    """Converts NumPy's scalars and arrays to Python's."""
    return value.tolist() if hasattr(value, "tolist") else value


def _in_library_terms(name: str, value: Any) -> tuple[str, Any]:
    """Translates the keywords and values that only Python programs use."""
    if name == "include_self_links":
        return (name if value else "no_self_links"), True
    if name == "verbosity_level" and value is not None:
        if not isinstance(value, int) or value < 0:
            raise ArgumentError(f"invalid value {value!r} for verbosity_level=: expected a small whole number")
        return "verbose", (value - 1 if value > 1 else None)
    if name == "columns" and isinstance(value, Mapping):
        value = [f"{role}={column}" for role, column in value.items()]
    if isinstance(value, list | tuple | set):
        return name, ",".join(map(str, value)) if value else None
    return name, value


def _scalar(value: Any) -> bool | float | str:
    """Integers are passed as text, because a float cannot hold every seed."""
    if isinstance(value, bool | float):
        return value
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)
