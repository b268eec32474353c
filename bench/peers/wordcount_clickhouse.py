"""Word count in ClickHouse, unsorted. Usage: wordcount_clickhouse.py CORPUS OUTPUT"""
import sys

from clickhouse_words import PIECES_OF_LINE, WORDS_OF_PIECE, lines_of, write

corpus, output = sys.argv[1:]
write(
    f"""
    WITH pieces AS (
        SELECT arrayJoin({PIECES_OF_LINE}) AS piece, count() AS uses FROM {lines_of(corpus)} GROUP BY piece
    )
    SELECT arrayJoin({WORDS_OF_PIECE}) AS word, sum(uses) FROM pieces GROUP BY word
    """,
    output,
)
