"""TF-IDF in DuckDB, unsorted. Usage: tfidf_duckdb.py CORPUS OUTPUT"""
import sys

import duckdb

corpus, output = sys.argv[1:]
duckdb.execute(
    """CREATE TABLE lines AS
       FROM read_csv(?, columns = {'line': 'VARCHAR'}, header = false, delim = '\t', quote = '', escape = '',
                     auto_detect = false)""",
    [corpus],
)
duckdb.sql("SET preserve_insertion_order = false")
duckdb.sql(
    """
    WITH words AS (
        SELECT rowid::INTEGER AS doc, unnest(regexp_extract_all(lower(line), '[a-z0-9]+(?:''[a-z0-9]+)*')) AS term FROM lines
    ), counts AS MATERIALIZED (
        SELECT term, doc, count(*) AS tf FROM words GROUP BY term, doc
    ), idfs AS (
        SELECT term, ln((SELECT count(*) FROM lines) / count(*)) AS idf FROM counts GROUP BY term
    )
    SELECT term, doc, tf * idf FROM counts JOIN idfs USING (term)
    """
).write_csv(output, sep="\t", header=False)
