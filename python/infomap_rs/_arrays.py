"""Links and adjacency matrices in the arrays of NumPy and SciPy, which reach the network as whole blocks of memory."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

from . import _tables
from ._errors import ArgumentError, warn
from ._libraries import is_instance, is_sparse
from ._native import Flags, Network, Table

IDS_IN_LINK = {"plain": 2, "intra": 3, "inter": 3, "multilayer": 4}
NOT_AN_ID = "is not an id: ids are whole numbers from 0 up that fit in 64 bits"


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

    if numpy.ma.is_masked(values):
        raise ArgumentError("some ids are masked; leave out those links, as numpy.ma.compress_rows does")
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
    network._add_arrays(kind, rows.tobytes(), _weights(weights, len(rows)).tobytes())


def _weights(given: Any, count: int) -> Any:
    """Returns a float for each of `count` links. A masked weight is a missing one."""
    import numpy

    if given is None:
        return numpy.ones(count)
    try:
        if numpy.iscomplexobj(given):
            raise TypeError("they are complex")
        numbers = numpy.ma.asarray(given, dtype=numpy.float64).filled(numpy.nan)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"the weights are not real numbers: {error}") from None
    if numbers.shape != (count,):
        raise ArgumentError(f"{count} links need as many weights, not {numbers.size}")
    return numbers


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
    cells = table.iloc if hasattr(table, "iloc") else numpy.ma.array(numpy.asarray(table), mask=numpy.ma.getmask(table))
    weights = cells[:, width] if table.shape[1] > width else None
    add_columns(network, kind, [cells[:, column] for column in range(width)], weights)


def in_order_of_inter_links(frame: Any) -> Any:
    """Orders the columns of a frame by their headings, if two of them name layers. Otherwise they keep their places."""
    layers = [heading for heading in frame.columns if "layer" in str(heading).lower()]
    if len(layers) != 2:
        return frame
    source, target = sorted(
        layers, key=lambda heading: bool(re.search("target|(?<![a-z])to(?![a-z])", heading.lower()))
    )
    node, *weight = sorted(frame.columns.drop(layers), key=lambda heading: "weight" in str(heading).lower()) or [None]
    return frame if node is None else frame[[source, node, target, *weight]]


def add_matrix(
    network: Network, matrix: Any, directed: bool | None, weighted: bool = True, labels: Sequence[Hashable] = ()
) -> None:
    """Adds a square matrix, sparse or not, whose rows are the nodes from 0 up.

    If the matrix is undirected, the link between two nodes gets the larger of their two cells.
    A masked cell is no link.
    """
    import numpy

    count = matrix.shape[0]
    if matrix.shape != (count, count):
        raise ArgumentError(f"an adjacency matrix must be square, but this one has the shape {matrix.shape}")
    if labels and len(labels) != count:
        raise ArgumentError(f"{count} rows need as many labels, not {len(labels)}")
    if is_sparse(matrix):
        matrix = (matrix if weighted else matrix != 0).tocsr()
    elif matrix.dtype.kind not in "biuf":
        raise ArgumentError(f"an adjacency matrix must hold numbers, but this one has the type {matrix.dtype}")
    else:
        matrix = numpy.asarray(numpy.ma.filled(matrix if weighted else matrix != 0, 0))
    rows, columns, weights = _cells(matrix)
    # The negative cells are all passed on, so that a larger cell across the diagonal cannot hide one from the run.
    kept = (weights != 0) if directed else (weights < 0)
    add_columns(network, "plain", [rows[kept], columns[kept]], weights[kept])
    if not directed:
        rows, columns, weights = _cells(_symmetric(matrix, is_asked_for=directed is False))
        kept = ~(weights <= 0) & (rows <= columns)
        add_columns(network, "plain", [rows[kept], columns[kept]], weights[kept])
    network._add_node_range(count)
    network._name_range(0, list(map(str, labels)))
    if directed:
        network._set_directed()


def _cells(matrix: Any) -> tuple[Any, Any, Any]:
    """Returns the rows, the columns and the values of the cells that may hold a link."""
    if is_sparse(matrix):
        cells = matrix.tocoo()
        return cells.row, cells.col, cells.data
    rows, columns = matrix.nonzero()
    return rows, columns, matrix[rows, columns]


def _symmetric(matrix: Any, is_asked_for: bool) -> Any:
    import numpy

    larger = matrix.maximum(matrix.T) if is_sparse(matrix) else numpy.maximum(matrix, matrix.T)
    # Rounding leaves computed matrices, such as correlations, not quite symmetric.
    gap = abs(larger.astype(float) - matrix.astype(float))
    if not is_asked_for and matrix.shape[0] > 0 and gap.max() > 1e-6 * abs(larger.astype(float)).max():
        warn("the matrix is not symmetric, but links are read as undirected; directed=True makes them directed")
    return larger


def _add_dense_matrix(network: Network, matrix: Any, flags: Flags) -> None:
    """Has the library read a square array as it reads a matrix in a file. A masked cell is no link."""
    import numpy

    if matrix.dtype.kind not in "biuf":
        raise ArgumentError(f"an adjacency matrix must hold numbers, but this one has the type {matrix.dtype}")
    rows, columns, values = _cells(numpy.asarray(numpy.ma.filled(matrix, 0)))
    places = numpy.column_stack([rows, columns]).astype(numpy.uint64)
    network._read_table(Table.of_square(len(matrix), places.tobytes(), values.astype(numpy.float64).tobytes()), flags)


def add_array(network: Network, array: Any, flags: Flags) -> None:
    """Adds an array that holds links as rows or as columns, an adjacency matrix, or what the options say it holds."""
    import numpy

    array = array if numpy.ma.isMaskedArray(array) else numpy.asarray(array)
    if array.dtype.names or array.ndim == 2 and flags.describes_table:
        network._read_table(_tables.of_array(array), flags)
    elif array.ndim == 2 and array.shape[0] == 2 and array.dtype.kind in "iu":
        # The C++ package, like PyTorch Geometric, takes this for directed sources and targets.
        if array.shape[1] <= 3:
            warn("an integer array of two rows is read as sources and targets; pass array.tolist() for two links")
        add_edge_index(network, array, None, None, directed=True)
    elif array.shape in ((2, 2), (3, 3)):
        raise ArgumentError(
            f"an array of the shape {array.shape} can be links or a matrix; "
            "pass array.tolist() for links, or scipy.sparse.csr_array(array) for a matrix"
        )
    elif array.ndim == 2 and array.shape[0] == array.shape[1]:
        _add_dense_matrix(network, array, flags)
    else:
        add_table(network, "plain", array)


def add_frame(network: Network, frame: Any, flags: Flags) -> None:
    """Adds a frame through the table reader. One with the same labels both ways is an adjacency matrix."""
    if is_instance(frame, "pandas", "DataFrame") and not flags.describes_table and frame.index.equals(frame.columns):
        if list(frame.index) != list(range(len(frame))):
            # As text, the labels of the rows are kept even if they are numbers.
            frame = frame.set_axis([str(label) for label in frame.index]).set_axis(list(map(str, frame.index)), axis=1)
        elif len(frame) > 3:
            _add_dense_matrix(network, frame.to_numpy(), flags)
            return
        elif len(frame) == 3:
            raise ArgumentError(
                "a frame of 3 by 3 cells without labels can be links or a matrix; input_format= says which it is"
            )
    ordered = [dtype.categories for dtype in getattr(frame, "dtypes", ()) if getattr(dtype, "ordered", False)]
    if flags.has_relax_limit and not all(categories.is_monotonic_increasing for categories in ordered):
        raise ArgumentError("layers do not follow the order of a categorical; give its .cat.codes to use that order")
    network._read_table(_tables.of_frame(frame, keeps_numbered_header=flags.has_columns), flags)


def add_edge_index(network: Network, index: Any, weights: Any, count: int | None, directed: bool) -> int:
    """Adds a row of sources and a row of targets, as PyTorch Geometric has them, and returns the number of nodes.

    That library lists an undirected link in both directions, so such a link gets the largest of its weights.
    """
    import numpy

    index, weights = (
        values.detach().cpu().numpy() if hasattr(values, "detach") else values for values in (index, weights)
    )
    index = _ids(index)
    if index.ndim != 2 or len(index) != 2:
        raise ArgumentError(f"an edge index has one row of sources and one of targets, not the shape {index.shape}")
    needed = int(index.max()) + 1 if index.size else 0
    if count is not None and count < needed:
        raise ArgumentError(f"num_nodes is {count}, but the edge index has the node {needed - 1}")
    weights = _weights(weights, index.shape[1])
    if not directed:
        index, pair = numpy.unique(numpy.sort(index, axis=0), axis=1, return_inverse=True)
        # A negative weight is kept, so that the run reports it.
        order = numpy.lexsort((weights, weights < 0))
        weights, given = numpy.empty(index.shape[1]), weights
        weights[pair.ravel()[order]] = given[order]
    add_columns(network, "plain", list(index), weights)
    network._add_node_range(count or needed)
    if directed:
        network._set_directed()
    return count or needed
