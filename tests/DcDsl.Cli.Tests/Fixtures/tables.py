"""Writes one simulated table in every format, with pandas, pyarrow, openpyxl and SciPy. Run it in this folder."""
import datetime
import decimal

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.io
import scipy.sparse

random = np.random.default_rng(1)
rows = 30
days = np.sort(random.choice(90, rows, replace=False))
plots = pd.DataFrame({
    "date": [datetime.date(2024, 1, 1) + datetime.timedelta(int(day)) for day in days],
    "rain": random.normal(50, 10, rows).round(2),
    "share": random.integers(1, 999, rows) / 1000,
    "seeds": pd.array(random.integers(900, 3000, rows), dtype="Int64"),
    "soil": random.choice(["clay", "sand", "löss"], rows),
    "fenced": random.random(rows) < 0.5,
})
plots["crop"] = (0.2 * plots.rain + 3 * (plots.soil == "sand") + 2 * plots.fenced + random.normal(size=rows)).round(3)
plots.loc[4, "rain"] = None
plots.loc[17, "seeds"] = None
plots.to_csv("plots.csv", index=False, lineterminator="\n")
plots.to_csv("plots.csv.gz", index=False, compression={"method": "gzip", "mtime": 0})
plots.to_parquet("plots.parquet", index=False)

# Several row groups, a dictionary, decimals, a timestamp, a list and the index of a filtered frame.
other = plots.astype({"soil": "category", "date": "datetime64[ns]"}).set_index(days)
other["share"] = [decimal.Decimal(f"{share:.3f}") for share in plots.share]
other["tags"] = [[1, 2]] * rows
pq.write_table(
    pa.Table.from_pandas(other).replace_schema_metadata(), "plots-zstd.parquet", row_group_size=16, compression="zstd",
    store_schema=False, write_statistics=False)

# The table is on the second sheet, below a title and one column in, with a percent format and a failed lookup.
book = openpyxl.Workbook()
book.active.title = "Notes"
book.active["A1"] = "Simulated"
sheet = book.create_sheet("Plots")
sheet["B1"] = "Field trial, spring"
sheet.append([])
sheet.append([None, *plots.columns])
for row in plots.astype(object).where(plots.notna(), None).itertuples(index=False):
    sheet.append([None, *row])
    sheet.cell(sheet.max_row, 4).number_format = "0.0%"
sheet["C8"] = "#N/A"
book.save("plots.xlsx")

numbers = plots[["rain", "share", "seeds", "crop"]].dropna().astype(float)
numbers.to_csv("numbers.csv", index=False, header=False, lineterminator="\n")
np.save("numbers.npy", np.asfortranarray(numbers))
scipy.io.mmwrite("numbers-array.mtx", numbers.to_numpy())
scipy.io.mmwrite("numbers-list.mtx", scipy.sparse.coo_matrix(numbers.to_numpy()))
