"""Reads a table of x, y and z into float64 columns on one thread, and prints the ms that it took.

    read_table.py duckdb|polars FILE SEPARATOR

The reader is told the layout, and its import is not timed.
"""
import importlib
import os
import sys
import time

os.environ["POLARS_MAX_THREADS"] = "1"
name, file, separator = sys.argv[1:]
reader = importlib.import_module(name)

if name == "duckdb":
    database = reader.connect(config={"threads": 1})
    database.execute("SET enable_progress_bar = false")
    started = time.perf_counter()
    # Summing costs less than storing the rows.
    database.execute(
        "SELECT sum(x), sum(y), sum(z) FROM read_csv(?, delim = ?, header = false,"
        " auto_detect = false, columns = {x: 'DOUBLE', y: 'DOUBLE', z: 'DOUBLE'})",
        [file, separator],
    ).fetchall()
else:
    started = time.perf_counter()
    schema = dict.fromkeys("xyz", reader.Float64)
    table = reader.read_csv(file, separator=separator, has_header=False, schema=schema)
print(1000 * (time.perf_counter() - started))
