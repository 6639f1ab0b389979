"""Writes the files in this folder. It needs pandas, pyarrow, SciPy, openpyxl, odfpy, xlwt and zstandard."""

import gzip
import os
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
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

times = pd.to_datetime(pd.Series(["2024-03-01 12:00", "2024-03-02 00:00", "2024-03-01 09:00"]))
visits = pd.DataFrame({"user": 1, "place": list("bca"), "day": times.dt.date})
visits = visits.assign(**{unit: times.dt.as_unit(unit) for unit in ("ns", "us", "ms")})
visits.to_parquet("visits.parquet")
visits.to_excel("visits.xlsx", index=False)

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
