"""Hands data frames and arrays to the library's table reader, which alone decides what their columns mean."""

from typing import Any

from ._libraries import is_instance
from ._native import Table

# A kind of column, the memory of an array with 8 bytes for each row, and the labels that the rows may refer to.
Column = tuple[str, bytes, list[str]]


def is_frame(value: object) -> bool:
    """Whether this is a frame of pandas, or one that offers Arrow's stream interface, as polars and PyArrow do."""
    is_arrow = hasattr(value, "__arrow_c_stream__") and not is_instance(value, "pandas", "Series")
    return is_arrow or is_instance(value, "pandas", "DataFrame")


def of_frame(frame: Any, name: str = "the frame", keeps_numbered_header: bool = False) -> Table:
    if is_instance(frame, "polars", "DataFrame"):
        import polars

        # Polars exports a column without any values in a form that Arrow's reader for Rust refuses.
        frame = frame.cast({polars.Null: polars.String})
    if not is_instance(frame, "pandas", "DataFrame"):
        return Table.of_arrow(name, frame.__arrow_c_stream__())
    # Arrow's interface would need PyArrow here, which pandas does not, and would refuse columns of mixed types.
    named = [(str(label), frame.iloc[:, place]) for place, label in enumerate(frame.columns)]
    index = frame.index
    if any(label is not None for label in index.names) or index.dtype.kind not in "iu":
        named[:0] = [(str(label or ""), index.get_level_values(level)) for level, label in enumerate(index.names)]
    has_header = keeps_numbered_header or [label for label, _ in named] != list(map(str, range(len(named))))
    split = [part for label, series in named for part in _columns_of_series(label, series)]
    return Table.of_columns(name, [label for label, _ in split] if has_header else None, [it for _, it in split])


def of_array(array: Any) -> Table:
    """Takes an array of two dimensions, or one of records, whose fields are the header."""
    header = array.dtype.names
    columns = [array[name] for name in header] if header else list(array.T)
    return Table.of_columns("the array", header and list(header), list(map(_column, columns)))


def _columns_of_series(label: str, series: Any) -> list[tuple[str, Column]]:
    import numpy
    import pandas

    if series.dtype.kind == "M":
        return [(label, _column(pandas.DatetimeIndex(pandas.to_datetime(series, utc=True)).tz_convert(None).values))]
    if isinstance(series.dtype, numpy.dtype) and series.dtype.kind != "O":
        return [(label, _column(series.to_numpy()))]
    if series.dtype.kind in "fb":
        return [(label, _column(series.to_numpy(float, na_value=numpy.nan)))]
    try:
        codes, labels = pandas.factorize(series)
    except TypeError:
        return _columns_of_lists(label, series)
    return [(label, _labelled(codes, labels.tolist()))]


def _columns_of_lists(label: str, series: Any) -> list[tuple[str, Column]]:
    """A column of vectors, such as embeddings, gives a column for each of their values. Other lists become text."""
    import numpy

    try:
        vectors = numpy.array(series.tolist())
    except ValueError:
        vectors = numpy.empty(0)
    if vectors.ndim != 2 or vectors.dtype.kind != "f":
        return _columns_of_series(label, series.map(str))
    return [(f"{label}_{number}", _column(values)) for number, values in enumerate(vectors.T, 1)]


def _labelled(codes: Any, labels: list[Any]) -> Column:
    """A code below 0 is a missing value. A whole float has no point, as in the columns that hold only floats."""
    texts = [str(int(label)) if isinstance(label, float) and label.is_integer() else str(label) for label in labels]
    return "labels", codes.astype("int64").tobytes(), texts


def _column(values: Any) -> Column:
    import numpy

    kind = values.dtype.kind
    if kind == "m":
        return _column(values / numpy.timedelta64(1, "s"))
    if kind not in "biufM" or numpy.ma.is_masked(values):
        is_missing = numpy.ma.getmaskarray(values) | (numpy.equal(values, numpy.array(None)) if kind == "O" else False)
        labels, codes = numpy.unique(numpy.asarray(values).astype(str), return_inverse=True)
        return _labelled(numpy.where(is_missing, -1, codes), labels.tolist())
    if kind == "M":
        name, dtype = ("nanoseconds", "M8[ns]") if values.dtype == "M8[ns]" else ("microseconds", "M8[us]")
    elif kind == "f":
        name, dtype = "single" if values.dtype.itemsize < 8 else "float", "float64"
    else:
        name, dtype = ("unsigned", "uint64") if kind == "u" else ("signed", "int64")
    return name, numpy.asarray(values, dtype).tobytes(), []
