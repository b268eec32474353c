"""TF-IDF in DuckDB, unsorted. Usage: tfidf_duckdb.py CORPUS OUTPUT

It lists the documents of each piece between spaces first, so that the regular expression runs once for each piece.
"""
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
    WITH pieces AS (
        SELECT rowid::INTEGER AS doc, unnest(string_split(line, ' ')) AS piece FROM lines
    ), listed AS (
        SELECT piece, list(doc) AS docs FROM pieces GROUP BY piece
    ), terms AS (
        SELECT unnest(regexp_extract_all(lower(piece), '[a-z0-9]+(?:''[a-z0-9]+)*')) AS term, docs FROM listed
    ), words AS (
        SELECT term, unnest(docs) AS doc FROM terms
    ), counts AS MATERIALIZED (
        SELECT term, doc, count(*) AS tf FROM words GROUP BY term, doc
    ), idfs AS (
        SELECT term, ln((SELECT count(*) FROM lines) / count(*)) AS idf FROM counts GROUP BY term
    )
    SELECT term, doc, tf * idf FROM counts JOIN idfs USING (term)
    """
).write_csv(output, sep="\t", header=False)
