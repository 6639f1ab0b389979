"""From a string of flags and from keywords to the command's words. The command's own parser does the rest."""

import os
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ._errors import ArgumentError

Arguments = str | Iterable[str] | None


@dataclass(frozen=True)
class Options:
    """Words and keywords. Later ones win."""

    words: tuple[str, ...] = ()
    keywords: Mapping[str, Any] = field(default_factory=dict)

    def updated(self, args: Arguments, keywords: Mapping[str, Any]) -> "Options":
        """These options, and then the given ones."""
        given = {name: value for name, value in keywords.items() if name != "options" and value is not None}
        given = {**(keywords.get("options") or {}), **given}
        words = _split(args) if isinstance(args, str) else [os.fspath(word) for word in args or ()]
        kept = {name: value for name, value in self.keywords.items() if name not in given}
        if not words:
            return Options(self.words, {**kept, **given})
        # The new words must follow the old keywords, to win over them.
        verbosity = {name: kept.pop(name) for name in ("silent", "verbosity_level") if name in kept}
        return Options((*self.words, *_words_of(kept), *words), {**verbosity, **given})

    def command_line(self) -> list[str]:
        """The command's arguments. A run is silent unless it is asked to speak."""
        words = [*self.words, *_words_of(self.keywords)]
        speaks = self.keywords.get("silent") is False or any(_is_verbose(word) for word in words)
        return words if speaks or "--silent" in words else [*words, "--silent"]


def _is_verbose(word: str) -> bool:
    return word == "--verbose" or word.startswith("-v")


def _split(flags: str) -> list[str]:
    """At blanks outside quotes. Backslashes are left alone, as Windows paths have them."""
    lexer = shlex.shlex(flags, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        return list(lexer)
    except ValueError:
        return flags.split()


def _words_of(keywords: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in keywords.items():
        words += _spelt(name, _plain(value))
    if _plain(keywords.get("directed")) is False and "flow_model" not in keywords:
        words.append("--flow-model=undirected")
    return words


def _plain(value: Any) -> Any:
    """NumPy's scalars and arrays as Python's."""
    return value.tolist() if hasattr(value, "tolist") else value


def _spelt(name: str, value: Any) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if name == "include_self_links":
        return [flag if value else "--no-self-links"]
    if name in ("header", "quotes") and isinstance(value, bool):
        return [f"{flag}={'yes' if value else 'no'}"]
    if name == "columns" and isinstance(value, Mapping):
        value = [f"{role}={column}" for role, column in value.items()]
    if value is None or value is False:
        return []
    if name == "out_dir":
        # A folder whose name starts with a dash must not pass for a flag.
        return [os.path.join(os.curdir, value) if os.fspath(value).startswith("-") else os.fspath(value)]
    if name == "verbosity_level":
        return ["--verbose"] * (_count(name, value) - 1)
    if name in ("verbose", "fast_hierarchical_solution"):
        return [flag] * _count(name, value)
    if value is True:
        return [flag]
    if isinstance(value, list | tuple | set):
        return [f"{flag}={','.join(map(str, value))}"] if value else []
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        value = int(value)
    return [f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else value}"]


def _count(name: str, value: Any) -> int:
    if not isinstance(value, int) or not 0 <= value <= 255:
        raise ArgumentError(f"invalid value {value!r} for {name}: expected a small whole number")
    return value
