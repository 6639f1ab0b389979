"""Writes the files in this folder. It needs pandas, pyarrow, SciPy, openpyxl, odfpy, xlwt and zstandard."""

import datetime as dt
import gzip
import os
import uuid
import zipfile
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import xlwt
from scipy import sparse

os.chdir(Path(__file__).parent)

names = ["a", "b", "c, d"]
links = pd.DataFrame({"source": names, "target": names[1:] + names[:1], "weight": [2, 0.1, 3]})
for ending in "zst", "xz", "bz2":
    links.to_csv(f"links.csv.{ending}", index=False)
with zipfile.ZipFile("links.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.writestr("data/links.csv", links.to_csv(index=False))
    archive.writestr("__MACOSX/data/._links.csv", "hidden")
with zipfile.ZipFile("two.zip", "w") as archive:
    archive.writestr("a.csv", "1,2")
    archive.writestr("b.csv", "2,3")

links.set_axis([7, 3, 4]).to_parquet("links.parquet")
links.astype({"source": "category", "weight": "float32"}).to_parquet("links_zstd.parquet", compression="zstd")
links.to_parquet("brotli.parquet", compression="brotli")
Path("links.parquet.gz").write_bytes(gzip.compress(links.to_parquet(compression="gzip", row_group_size=2)))
pd.DataFrame({"name": list("abc"), "vector": [[0, 0.5], [1, 0.5], [3, 0.5]]}).to_parquet("embeddings.parquet")

links.to_excel("links.xlsx", index=False)
links.to_excel("links.ods", index=False)
old = xlwt.Workbook()
sheet = old.add_sheet("links")
for row, cells in enumerate([list(links), *links.to_numpy()]):
    for column, cell in enumerate(cells):
        sheet.write(row, column, cell)
old.save("links.xls")
with pd.ExcelWriter("sheets.xlsx") as workbook:
    pd.DataFrame().to_excel(workbook, sheet_name="empty")
    links.to_excel(workbook, sheet_name="first", index=False)
    links.assign(weight=[1, "many", 2]).to_excel(workbook, sheet_name="second try", index=False, startrow=1)
with pd.ExcelWriter("nodes_and_links.xlsx") as workbook:
    teams = pd.DataFrame({"id": list("abc"), "team": ["red", "red", "blue"]})
    teams.to_excel(workbook, sheet_name="Nodes", index=False)
    pd.DataFrame({"source": list("ab"), "target": list("bc")}).to_excel(workbook, sheet_name="Edges", index=False)

times = pd.to_datetime(pd.Series(["2024-03-01 12:00", "2024-03-02 00:00", "2024-03-01 09:00"]))
visits = pd.DataFrame({"user": 1, "place": list("bca"), "day": times.dt.date})
visits = visits.assign(**{unit: times.dt.as_unit(unit) for unit in ("ns", "us", "ms")})
visits.to_parquet("visits.parquet")
visits.to_excel("visits.xlsx", index=False)

typed = {
    "source": [1, 2, 3],
    "target": [2, 3, 1],
    "position": pa.array([[0, 1], None, [2, 2]], pa.list_(pa.int8())),
    "weight": [2, 0.1, 3],
    "price": [Decimal("0.25"), Decimal("1.50"), Decimal("3.00")],
    "is_open": [True, False, True],
    "long_id": pa.array([Decimal(1234567890123456780 + node) for node in (1, 2, 3)], pa.decimal128(38, 2)),
    "uuid": pa.array([uuid.UUID(int=node).bytes for node in (1, 2, 3)], pa.uuid()),
    "user": ["u"] * 3,
    "pause": [dt.timedelta(minutes=minutes) for minutes in (5, 0, 100)],
    "hour": [dt.time(9, minute) for minute in (20, 30, 10)],
    "moment": pa.array([1709283600 * 10**9 + step for step in (3, 2, 1)], pa.timestamp("ns")),
    "record": [{"note": "x"}] * 3,
}
pq.write_table(pa.table(typed), "typed.parquet")

book = openpyxl.Workbook()
for title, rows in {
    "merged": [["a", "b", 2], [None, "c", 1], ["b", "c", 3]],
    "error": [["a", "b", 2], ["b", "#REF!", 1]],
    "formula": [["a", "b", "=1+1"]],
    "far": [["a", "b", 2]],
}.items():
    sheet = book.create_sheet(title)
    for cells in [list(links), *rows]:
        sheet.append(cells)
book["merged"].merge_cells("A2:A3")
book["far"]["XFD1048576"] = "a note"
book.save("cells.xlsx")

matrix = np.array([[0, 2, 0], [0, 0, 0.1], [3, 0, 0]])
pd.DataFrame(matrix, names, names).to_parquet("matrix.parquet")
np.save("matrix.npy", matrix)
np.save("matrix_fortran.npy", np.asfortranarray(matrix.astype(">f4")))
np.savez_compressed("matrix.npz", matrix)
np.save("long_ids.npy", np.array([[1, 2**53 + 1], [2**53 + 1, 2]]))
np.save("flat.npy", np.arange(3))
np.save("objects.npy", links.to_numpy())
for layout in "csr", "csc", "coo", "dia":
    sparse.save_npz(f"{layout}.npz", sparse.csr_array(matrix).asformat(layout))
