"""Two jobs of the cookbook in DuckDB, unsorted. The arguments are those of jobs_spark.py."""
import sys

import duckdb

QUERIES = {
    "sessions": """
        WITH marked AS (
            SELECT address, time, coalesce(time - lag(time) OVER (PARTITION BY address ORDER BY time) > 1800, false) AS is_first
            FROM (SELECT address, time::BIGINT AS time FROM input0)
        ), numbered AS (
            SELECT address, time, sum(is_first::INT) OVER (PARTITION BY address ORDER BY time) AS session FROM marked
        )
        SELECT address, min(time), max(time), count(*) FROM numbered GROUP BY address, session
    """,
    "join": "SELECT input0.id, name, town, item, price FROM input0 JOIN input1 ON input0.customer = input1.id",
}

job, output, *inputs = sys.argv[1:]
duckdb.sql("SET preserve_insertion_order = false")
for number, path in enumerate(inputs):
    duckdb.read_csv(path, header=True, all_varchar=True, sep=",", quotechar='"').create_view(f"input{number}")
duckdb.sql(QUERIES[job]).write_csv(output, sep="\t", header=False)
