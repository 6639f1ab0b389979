"""Collects the options of a run, which the library then parses and checks.

Keywords are passed to the library by name. Only strings of flags go through the command's parser.
"""

import os
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _tables
from ._errors import ArgumentError, warn
from ._figures import Figures
from ._native import Flags, check_option_name
from ._options import DEFAULTS, SWITCHES, Options

Arguments = str | Iterable[str] | None
OptionSet = Options | Mapping[str, Any] | None
# Either some command-line words, or the name and the value of one option.
Setting = list[str] | tuple[str, bool | float | str]
# These keywords outlast any later words, because no flag can undo them or hold their values.
_LASTING = ("silent", "verbosity_level", "node_table", "update")


@dataclass(frozen=True)
class Settings:
    """Flags and keywords, of which later ones override earlier ones."""

    earlier: tuple[Setting, ...] = ()
    keywords: Mapping[str, Any] = field(default_factory=dict)

    def updated(self, args: Arguments, keywords: Mapping[str, Any]) -> "Settings":
        """Returns these options followed by the given ones."""
        given = {name: value for name, value in keywords.items() if value is not None}
        words = _split(args) if isinstance(args, str) else [os.fspath(word) for word in args or ()]
        kept = {name: value for name, value in self.keywords.items() if name not in given}
        if not words:
            return Settings(self.earlier, {**kept, **given})
        # The new words must come after the old keywords, so that they override them.
        lasting = {name: kept.pop(name) for name in _LASTING if name in kept}
        return Settings((*self.earlier, *_settings_of(kept, bool(self.earlier)), words), {**lasting, **given})

    def flags(self, start: list[tuple[Any, int]] | None = None, metadata: list[tuple[Any, int]] | None = None) -> Flags:
        """Has the library parse and check these settings."""
        nodes = self.keywords.get("node_table")
        node_table = _tables.of_frame(nodes, "the node table") if _tables.is_frame(nodes) else None
        earlier = self.keywords.get("update")
        update = earlier._map().written() if isinstance(earlier, Figures) else None
        return Flags(self._all(), start or [], metadata or [], node_table, update)

    def _all(self) -> list[Setting]:
        """Returns everything to pass to the library, in order. A run is silent unless it is asked to print."""
        settings = [*self.earlier, *_settings_of(self.keywords, bool(self.earlier))]
        if self.keywords.get("dialect"):
            # The dialect changes the meaning of `-o`, so it must be known before any words are parsed.
            settings.insert(0, ("dialect", str(self.keywords["dialect"])))
        prints = self.keywords.get("silent") == 0 or any(map(_is_verbose, settings))
        return settings if prints or any(map(_is_silent, settings)) else [*settings, ("silent", True)]

    @property
    def is_silent(self) -> bool:
        return any(map(_is_silent, self._all()))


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


def combined(options: OptionSet, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Returns a set of options and the keywords that override it, after checking their names and values."""
    base = options.to_kwargs() if isinstance(options, Options) else options or {}
    given = {**keywords, **base, **{name: value for name, value in keywords.items() if value is not None}}
    for name, value in given.items():
        if name not in DEFAULTS:
            # This comes first, because a keyword that is None or False is not passed on to the library.
            check_option_name(name)
        elif _is_false(value) and name not in SWITCHES and DEFAULTS.get(name):
            warn(f"{name}=False has no effect, because the option takes a number; its default is {DEFAULTS[name]}")
    if _is_false(given.get("directed")) and given.get("flow_model") not in (None, "undirected"):
        warn(f"directed=False has no effect with flow_model={given['flow_model']!r}")
    return given


def _is_false(value: Any) -> bool:
    return getattr(value, "ndim", 0) == 0 and _plain(value) is False


def _settings_of(keywords: Mapping[str, Any], follows_others: bool) -> list[Setting]:
    settings: list[Setting] = []
    for keyword, given in keywords.items():
        if keyword == "node_table" and _tables.is_frame(given):
            continue
        value = "(a result)" if keyword == "update" and isinstance(given, Figures) else _plain(given)
        name, value = _in_library_terms(keyword, bool(value) if keyword in SWITCHES and value in (0, 1) else value)
        # False is an answer to two questions, and turns off a switch. Otherwise it means that the option is not given.
        is_meant = name in ("header", "quotes") or follows_others and name in SWITCHES - {"silent"}
        if value is not None and (value is not False or is_meant):
            settings.append((name, _scalar(value)))
    if keywords.get("directed") == 0 and "flow_model" not in keywords:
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
