"""TF-IDF in ClickHouse, unsorted. Usage: tfidf_clickhouse.py CORPUS OUTPUT

A term's uses are sorted by document, and each run's length is a tf. Grouping by term and document, or sumMap, takes
nearly twice as long.
"""
import sys

from clickhouse_words import PIECES_OF_LINE, WORDS_OF_PIECE, lines_of, write

corpus, output = sys.argv[1:]
write(
    f"""
    WITH documents AS (
        SELECT toInt32(rowNumberInAllBlocks()) AS doc, line FROM {lines_of(corpus)}
    ), pieces AS (
        SELECT arrayJoin({PIECES_OF_LINE}) AS piece, groupArray(doc) AS piece_uses FROM documents GROUP BY piece
    ), terms AS (
        SELECT term,
               arraySort(groupArrayArray(piece_uses)) AS uses,
               arrayCompact(uses) AS docs,
               arrayFilter((at, this, next) -> this != next, arrayEnumerate(uses), uses, arrayShiftLeft(uses, 1, -1)) AS ends,
               arrayMap((end, start) -> end - start, ends, arrayShiftRight(ends, 1)) AS tfs,
               log((SELECT count() FROM {lines_of(corpus)}) / length(docs)) AS idf
        FROM pieces ARRAY JOIN {WORDS_OF_PIECE} AS term GROUP BY term
    )
    SELECT term, doc, tf * idf FROM terms ARRAY JOIN docs AS doc, tfs AS tf
    """,
    output,
)
