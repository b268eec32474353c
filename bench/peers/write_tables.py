"""CORPUS FORMAT OUTPUT: writes a file of one document a line as a table, with the libraries that people use.

A document's id is its line number, so every format must give the rows of the plain lines. In the CSV, each document has
quotes and line ends, which are no words. FORMAT is csv, jsonl or parquet.
"""
import csv
import json
import sys

import pyarrow as pa
import pyarrow.parquet as pq

corpus, kind, output = sys.argv[1:]
with open(corpus, encoding="utf-8") as lines:
    texts = [line.rstrip("\n") for line in lines]

if kind == "parquet":
    pq.write_table(pa.table({"id": range(len(texts)), "text": pa.array(texts, pa.large_string())}), output)
else:
    with open(output, "w", encoding="utf-8", newline="") as file:
        if kind == "csv":
            rows = ((number, '"' + text.replace(". ", ".\n") + '"') for number, text in enumerate(texts))
            csv.writer(file).writerows([("id", "text"), *rows])
        else:
            file.writelines(json.dumps({"id": number, "text": text}) + "\n" for number, text in enumerate(texts))
