"""NumPy arrays, SciPy matrices and pandas frames, which reach the network as whole blocks of memory.

A library is imported only once one of its objects has been passed in.
"""

import re
import sys
from collections.abc import Hashable, Sequence
from itertools import zip_longest
from typing import Any

from ._errors import ArgumentError, warn
from ._native import Flags, Network

IDS_IN_LINK = {"plain": 2, "intra": 3, "inter": 3, "multilayer": 4}
ROLES = ("source", "target", "weight", "layer")
NOT_AN_ID = "is not an id: ids are whole numbers from 0 up that fit in 64 bits"


def is_instance(value: object, module: str, name: str) -> bool:
    """Works like `isinstance`, but does not import the class's module."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_array(value: object) -> bool:
    return is_instance(value, "numpy", "ndarray")


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def _bad_ids(values: Any) -> Any:
    """Marks the numbers that are not ids."""
    import numpy

    if values.dtype.kind != "f":
        return values < 0
    # A float above this value may have been rounded from another whole number.
    exact = 2.0 ** min(53, numpy.finfo(values.dtype).nmant + 1)
    return ~((values >= 0) & (values < exact) & (values == numpy.floor(values)))


def _ids(values: Any) -> Any:
    import numpy

    values = numpy.asarray(values)
    if values.dtype.kind == "O":
        values = numpy.array(values.tolist())
    if values.dtype.kind not in "iuf":
        raise ArgumentError(f"ids must be whole numbers, but these have the type {values.dtype}")
    bad = _bad_ids(values)
    if bad.any():
        raise ArgumentError(f"{values[bad][0]} {NOT_AN_ID}")
    return values.astype(numpy.uint64, copy=False)


def add_columns(network: Network, kind: str, ids: Sequence[Any], weights: Any = None) -> None:
    """Adds links that are given as one column for each of their ids, and one column of weights."""
    import numpy

    rows = numpy.column_stack([_ids(column) for column in ids])
    try:
        if numpy.iscomplexobj(weights):
            raise TypeError("they are complex")
        numbers = numpy.ones(len(rows)) if weights is None else numpy.asarray(weights, dtype=numpy.float64)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"the weights are not real numbers: {error}") from None
    if numbers.shape != (len(rows),):
        raise ArgumentError(f"{len(rows)} links need as many weights, not {numbers.size}")
    network._add_arrays(kind, rows.tobytes(), numbers.tobytes())


def add_table(network: Network, kind: str, table: Any) -> None:
    """Adds the rows of an array or a frame. Each row holds the ids of a link, and optionally its weight."""
    import numpy

    width = IDS_IN_LINK[kind]
    if len(table) == 0:
        return
    if table.ndim != 2 or table.shape[1] not in (width, width + 1):
        raise ArgumentError(
            f"links need {width} columns of ids and perhaps one of weights, not the shape {table.shape}"
        )
    cells = table.iloc if is_frame(table) else numpy.asarray(table)
    weights = cells[:, width] if table.shape[1] > width else None
    add_columns(network, kind, [cells[:, column] for column in range(width)], weights)


def add_matrix(
    network: Network, matrix: Any, directed: bool | None, weighted: bool = True, labels: Sequence[Hashable] = ()
) -> None:
    """Adds a square matrix, sparse or not, whose rows are the nodes from 0 up.

    If the matrix is undirected, the link between two nodes gets the larger of their two cells.
    """
    import numpy

    count = matrix.shape[0]
    if matrix.shape != (count, count):
        raise ArgumentError(f"an adjacency matrix must be square, but this one has the shape {matrix.shape}")
    if labels and len(labels) != count:
        raise ArgumentError(f"{count} rows need as many labels, not {len(labels)}")
    if is_sparse(matrix):
        matrix = matrix.tocsr()
    elif matrix.dtype.kind not in "biuf":
        raise ArgumentError(f"an adjacency matrix must hold numbers, but this one has the type {matrix.dtype}")
    if not directed:
        matrix = _symmetric(matrix, is_asked_for=directed is False)
    if is_sparse(matrix):
        cells = matrix.tocoo()
        rows, columns, weights = cells.row, cells.col, cells.data
    else:
        rows, columns = numpy.nonzero(matrix)
        weights = matrix[rows, columns]
    kept = (weights != 0) & (bool(directed) | (rows <= columns))
    add_columns(network, "plain", [rows[kept], columns[kept]], weights[kept] if weighted else None)
    network._add_node_range(count)
    network._name_range(0, list(map(str, labels)))
    if directed:
        network._set_directed()


def _symmetric(matrix: Any, is_asked_for: bool) -> Any:
    import numpy

    larger = matrix.maximum(matrix.T) if is_sparse(matrix) else numpy.maximum(matrix, matrix.T)
    # Rounding leaves computed matrices, such as correlations, not quite symmetric.
    gap = abs(larger.astype(float) - matrix.astype(float))
    if not is_asked_for and matrix.shape[0] > 0 and gap.max() > 1e-6 * abs(larger.astype(float)).max():
        warn("the matrix is not symmetric, but links are read as undirected; directed=True makes them directed")
    return larger


def add_array(network: Network, array: Any, flags: Flags) -> None:
    """Adds an array that holds links as rows, links as columns, or an adjacency matrix."""
    import numpy

    array = numpy.asarray(array)
    if array.ndim == 2 and array.shape[0] == 2 and array.dtype.kind in "iu":
        # The C++ package, like PyTorch Geometric, takes this for directed sources and targets.
        if array.shape[1] <= 3:
            warn("an integer array of two rows is read as sources and targets; pass array.tolist() for two links")
        add_columns(network, "plain", list(array))
        network._add_node_range(int(array.max(initial=0)) + 1)
        network._set_directed()
    elif array.shape in ((2, 2), (3, 3)):
        raise ArgumentError(
            f"an array of the shape {array.shape} can be links or a matrix; "
            "pass array.tolist() for links, or scipy.sparse.csr_array(array) for a matrix"
        )
    elif array.ndim == 2 and array.shape[0] == array.shape[1]:
        add_matrix(network, array, flags.directed)
    else:
        add_table(network, "plain", array)


def add_frame(network: Network, frame: Any, flags: Flags) -> None:
    """Adds a frame of links, between ids or names, or an adjacency matrix with the same labels both ways."""
    import pandas

    has_labels = not isinstance(frame.index, pandas.RangeIndex)
    if not flags.columns and frame.index.equals(frame.columns) and (has_labels or len(frame) > 3):
        add_matrix(network, frame.to_numpy(), flags.directed, labels=list(frame.index))
        return
    source, target, weight, layer = _link_columns(frame, flags.columns)
    for column in (source, target, layer):
        if column is not None and column.isna().any():
            raise ArgumentError(f"the column {column.name!r} has missing values")
    ends = [source, target]
    if flags.node_names or not all(map(_holds_ids, ends)):
        # Nodes are numbered row by row, so that they get the numbers that the command would give them.
        both = pandas.concat(ends, axis=1).astype(object).to_numpy()
        numbers, names = pandas.factorize(both.ravel())
        ends = list(numbers.reshape(-1, 2).T + 1)
        network._name_range(1, list(map(str, names)))
    if layer is None:
        add_columns(network, "plain", ends, weight)
    else:
        add_columns(network, "intra", [layer if _holds_ids(layer) else _numbered_layers(layer), *ends], weight)


def _numbered_layers(column: Any) -> Any:
    """Numbers the layers from 1, in the order of their dates or numbers, or else in order of first appearance."""
    import numpy
    import pandas

    if isinstance(column.dtype, pandas.CategoricalDtype) and column.cat.ordered:
        return column.cat.codes.to_numpy().astype(int) + 1
    places, layers = pandas.factorize(column)
    keys = [re.split(r"(\d+)", str(layer)) for layer in layers]
    if any(len(key) == 1 for key in keys):
        return places + 1
    order = sorted(range(len(keys)), key=lambda at: [int(part) if part.isdecimal() else part for part in keys[at]])
    return numpy.argsort(order)[places] + 1


def _holds_ids(column: Any) -> bool:
    return bool(column.infer_objects().to_numpy().dtype.kind in "iuf")


def _in_order_of_roles(named: list[str]) -> list[str]:
    """Sorts columns that are given by position or as `role=column` into the order of `ROLES`."""
    columns = dict(zip(ROLES, ["source", "target", "", ""], strict=True))
    for role, item in zip_longest(ROLES, named):
        if item is not None:
            spelt, _, column = item.partition("=") if "=" in item else (role, "", item)
            if spelt not in ROLES:
                raise ArgumentError(f"a frame's columns take the roles {', '.join(ROLES)}, and not {spelt}")
            columns[spelt] = column
    return list(columns.values())


def _link_columns(frame: Any, named: list[str]) -> list[Any]:
    """Returns the source, target, weight and layer columns. The last two may be None."""
    headers = [str(header).lower() for header in frame.columns]

    def place(name: str) -> int:
        if name.lower() in headers:
            return headers.index(name.lower())
        if name.isdigit() and 1 <= int(name) <= len(headers):
            return int(name) - 1
        raise ArgumentError(f"the frame has no column {name!r}")

    places: list[int | None]
    if named:
        places = [place(name) if name else None for name in _in_order_of_roles(named)]
    elif "source" in headers and "target" in headers:
        places = [place(name) if name in headers else None for name in ROLES]
        if places[2] is None and len(headers) > 2 + ("layer" in headers):
            warn("the frame has no column 'weight', so all links count the same; columns=[…] names another")
    elif len(headers) in (2, 3) and "weight" not in headers[:2] and "layer" not in headers:
        places = list(range(len(headers)))
    else:
        raise ArgumentError("cannot tell which columns hold the links; pass columns=[source, target, weight, layer]")
    if None in places[:2]:
        raise ArgumentError("columns must name a source and a target")
    return [None if at is None else frame.iloc[:, at] for at in [*places, None, None][:4]]
