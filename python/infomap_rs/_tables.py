"""Hands data frames and arrays to the library's table reader, which alone decides what their columns mean."""

from typing import Any, NamedTuple

from ._errors import ArgumentError
from ._libraries import is_instance
from ._native import Table


class Column(NamedTuple):
    """A column of NumPy or pandas, as memory that `python/src/table.rs` turns into an array of Arrow."""

    kind: str
    # Each row has 8 bytes for its value, and one that says whether it is missing.
    values: bytes
    is_missing: bytes
    # The value is an index among the labels, or the number of items in the row's list, if the kind says so.
    labels: tuple[str, ...] = ()
    items: bytes = b""


def is_frame(value: object) -> bool:
    """Whether this is a frame of pandas, or one that offers Arrow's stream interface, as polars and PyArrow do."""
    is_arrow = hasattr(value, "__arrow_c_stream__") and not is_instance(value, "pandas", "Series")
    return is_arrow or is_instance(value, "pandas", "DataFrame")


def of_frame(frame: Any, name: str = "the frame", keeps_numbered_header: bool = False) -> Table:
    if is_instance(frame, "polars", "DataFrame"):
        frame = _in_standard_types(frame)
    if is_instance(frame, "pyarrow", "ChunkedArray") and frame.null_count:
        raise ArgumentError("some rows of the array are null; leave them out with its method drop_null()")
    if not is_instance(frame, "pandas", "DataFrame"):
        return Table.of_arrow(name, frame.__arrow_c_stream__())
    # Arrow's interface would need PyArrow here, which pandas does not, and would refuse columns of mixed types.
    named = [(str(label), frame.iloc[:, place]) for place, label in enumerate(frame.columns)]
    index = frame.index
    if any(label is not None for label in index.names) or index.dtype.kind not in "iu":
        named[:0] = [(str(label or ""), index.get_level_values(level)) for level, label in enumerate(index.names)]
    has_header = keeps_numbered_header or [label for label, _ in named] != list(map(str, range(len(named))))
    return Table.of_columns(name, [(label if has_header else "", _of_series(series)) for label, series in named])


def of_array(array: Any) -> Table:
    """Takes an array of two dimensions, or one of records, whose fields are the header."""
    names = array.dtype.names
    columns = [(name, array[name]) for name in names] if names else [("", values) for values in array.T]
    return Table.of_columns("the array", [(name, _of_numpy(values)) for name, values in columns])


def _in_standard_types(frame: Any) -> Any:
    """Polars exports its longest integers, and columns without any values, in forms that only it can read."""
    import polars

    own = {name: kind for name, kind in frame.schema.items() if "Int128" in str(kind) or "Null" in str(kind)}
    return frame.with_columns(
        (polars.lit(None) if kind.is_nested() else polars.col(name)).cast(polars.String).alias(name)
        for name, kind in own.items()
    )


def _of_series(series: Any) -> Column:
    import numpy
    import pandas

    kind = series.dtype.kind
    if kind == "M":
        return _of_numpy(pandas.DatetimeIndex(pandas.to_datetime(series, utc=True)).tz_convert(None).values)
    if isinstance(series.dtype, numpy.dtype) and kind != "O":
        return _of_numpy(series.to_numpy())
    if kind in "biufm":
        values = series.to_numpy(series.dtype.numpy_dtype, na_value=0)
        return _of_numpy(numpy.ma.array(values, mask=numpy.asarray(series.isna())))
    try:
        codes, labels = pandas.factorize(series)
    except (TypeError, NotImplementedError):
        return _of_lists(series.tolist(), numpy.asarray(series.isna()))
    return _labelled(codes, labels.tolist())


def _of_lists(rows: list[Any], is_missing: Any) -> Column:
    """Lists of numbers, such as embeddings, stay lists. Any other lists become text."""
    import numpy

    try:
        lists = [numpy.asarray([] if is_gap else row) for row, is_gap in zip(rows, is_missing, strict=True)]
        items = numpy.concatenate(lists)
        if items.ndim == 1 and items.dtype.kind in "biufO":
            lengths = numpy.array(list(map(len, lists)), "int64")
            return Column("lists", lengths.tobytes(), is_missing.tobytes(), items=items.astype("float64").tobytes())
    except (TypeError, ValueError):
        pass
    return _labelled(numpy.where(is_missing, -1, numpy.arange(len(rows))), rows)


def _labelled(codes: Any, labels: list[Any]) -> Column:
    """A code below 0 is a missing value. A whole float has no point, as in the columns that hold only floats."""
    texts = (str(int(label)) if isinstance(label, float) and label.is_integer() else str(label) for label in labels)
    return Column("labels", codes.astype("int64").tobytes(), (codes < 0).tobytes(), tuple(texts))


def _of_numpy(values: Any) -> Column:
    import numpy

    kind, is_missing, values = values.dtype.kind, numpy.ma.getmaskarray(values), numpy.asarray(values)
    if values.ndim > 1:
        return _of_lists(list(values), numpy.zeros(len(values), bool))
    if kind in "Mm":
        name = dtype = f"{kind}8[ns]" if values.dtype == f"{kind}8[ns]" else f"{kind}8[us]"
        is_missing = is_missing | numpy.isnat(values)
    elif kind == "f":
        name, dtype = "single" if values.dtype.itemsize < 8 else "float", "float64"
    elif kind in "biu":
        name, dtype = {"b": ("boolean", "int64"), "i": ("signed", "int64"), "u": ("unsigned", "uint64")}[kind]
    else:
        is_missing = is_missing | (numpy.equal(values, numpy.array(None)) if kind == "O" else False)
        labels, codes = numpy.unique(values.astype(str), return_inverse=True)
        return _labelled(numpy.where(is_missing, -1, codes), labels.tolist())
    return Column(name, values.astype(dtype).tobytes(), is_missing.tobytes())
