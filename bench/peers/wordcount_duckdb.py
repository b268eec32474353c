"""Word count in DuckDB, unsorted. Usage: wordcount_duckdb.py CORPUS OUTPUT

Splitting at spaces first, and running the regular expression once for each distinct piece, is its fastest way.
"""
import sys

import duckdb

corpus, output = sys.argv[1:]
duckdb.sql("SET preserve_insertion_order = false")
duckdb.sql(
    """
    WITH pieces AS (
        SELECT unnest(string_split(line, ' ')) AS piece
        FROM read_csv($corpus, columns = {'line': 'VARCHAR'}, header = false, delim = '\t', quote = '', escape = '',
                      auto_detect = false)
    ), counted AS (
        SELECT piece, count(*) AS n FROM pieces GROUP BY piece
    ), words AS (
        SELECT unnest(regexp_extract_all(lower(piece), '[a-z0-9]+(?:''[a-z0-9]+)*')) AS word, n FROM counted
    )
    SELECT word, sum(n)::BIGINT FROM words GROUP BY word
    """.replace("$corpus", "'" + corpus.replace("'", "''") + "'")
).write_csv(output, sep="\t", header=False)
