"""`compare` and `scan`, the analyses that involve several maps."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native, _tables
from ._errors import ArgumentError, InfomapError
from ._native import Flags
from ._options import listing_options
from ._pages import framed
from ._result import Result
from ._rows import Pair, ScanNode, ScanRow
from ._run import built
from ._settings import Arguments, OptionSet, combined
from ._types import Page, Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._keywords import Keywords

_Row = TypeVar("_Row")


class Table(list[_Row]):
    """A list of named tuples that also has a picture, which a notebook shows."""

    def __init__(self, rows: Iterable[_Row], page: Page) -> None:
        super().__init__(rows)
        self._page = page

    def write_html(self, filename: Path) -> None:
        """Writes the picture as a self-contained page. It never replaces a network or a map."""
        _native.save_page(Flags([], [], []), self._page, filename)

    def _repr_html_(self) -> str:
        html, _ = self._page
        return framed("Diagram", html)


class ScanTable(Table[ScanRow]):
    """The rows of a scan. `held_out_gains` has the score of each row by which `markov_time="auto"` chooses."""

    def __init__(
        self, rows: Iterable[ScanRow], held_out_gains: list[float | None], page: Page, consensus: Result | None
    ) -> None:
        super().__init__(rows, page)
        self.held_out_gains, self._consensus = held_out_gains, consensus

    def consensus(self) -> Result:
        """Returns the map that agrees best with those at all the values. This needs a scan with `consensus=True`."""
        if self._consensus is None:
            raise InfomapError("the scan has not kept its maps; run it with consensus=True")
        return self._consensus

    def nodes(self) -> list[ScanNode]:
        """Returns each node's module at each value and in the consensus. This needs a scan with `consensus=True`."""
        return list(map(ScanNode._make, self.consensus()._map().scan_nodes()))


def compare(maps: Iterable[Any] | Mapping[str, Any], *, level: int = 1, match_nodes: str | None = None) -> Table[Pair]:
    """Measures how similar each pair of maps is, and draws all the maps as an alluvial diagram.

    A map is a `Result`, a tree or clu file of any Infomap, or a table of nodes and their groups in a file or a frame. A
    dict gives results and frames their titles. `level` is the depth of the modules for AMI, NMI and the diagram, and -1
    is the bottom. `match_nodes` is "id" or "name", if the maps do not show how their nodes are to be matched.
    """
    titled = maps.items() if isinstance(maps, Mapping) else enumerate(maps, 1)
    flags = Flags([("match_nodes", match_nodes)] if match_nodes else [], [], [])
    rows, page = _native.compare(flags, [_compared(str(title), one) for title, one in titled], level)
    return Table(map(Pair._make, rows), page)


def _compared(title: str, given: Any) -> Any:
    if isinstance(given, Result):
        return title, given._map()
    return _tables.of_frame(given, title) if _tables.is_frame(given) else given


@listing_options
def scan(
    input: Any = None,
    *,
    vary: Mapping[str, Iterable[float]],
    paths: Iterable[Iterable[Hashable]] | None = None,
    args: Arguments = None,
    options: OptionSet = None,
    weight: str | None = "weight",
    **keywords: "Unpack[Keywords]",
) -> ScanTable:
    """Clusters a network at each value of one option, as in `vary={"markov_time": [0.5, 1, 2]}`, and plots the maps.

    The other arguments are those of `run`. If values have finished when Ctrl-C comes, the `KeyboardInterrupt` has
    their rows as its attribute `finished`.
    """
    if len(vary) != 1:
        raise ArgumentError("vary must name exactly one option")
    [(option, values)] = vary.items()
    given = combined(options, keywords)
    values = list(values)
    # A matrix is read once, so it must keep the cells that any of the values needs.
    widest = {option: min(values)} if values and option in ("weight_threshold", "knn", "density") else {}
    im, is_new = built(input, paths, args, {**given, **widest}, weight)
    if is_new:
        # The network already has these options. Passing them again would count repeatable flags, such as -F, twice.
        args, given = None, {}
    points = [(float(value), im._flags_for(args, None, {**given, option: value})) for value in values]
    with im._series_for(args, given) as series:
        rows, gains, page, found = im._scan(im._flags_for(args, None, given), option.replace("_", "-"), points, series)
    consensus = None if found is None else Result(found, labels=im.node_id_to_label)
    return series.conclude(ScanTable(map(ScanRow._make, rows), gains, page, consensus))
