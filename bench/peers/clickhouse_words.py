"""What the ClickHouse peers share: how a line becomes Millrace's words, and how a result is written.

A regular expression on every line is slow, so lines are cut by splitByNonAlpha, and the expression runs once for each
distinct piece. That function cuts at apostrophes too, so they pass through it as A, which lower-cased text lacks.
"""
import chdb

PIECES_OF_LINE = "splitByNonAlpha(replaceAll(lower(line), '''', 'A'))"
WORDS_OF_PIECE = "extractAll(replaceAll(piece, 'A', ''''), '[a-z0-9]+(?:''[a-z0-9]+)*')"


def quoted(path):
    return "'" + path.replace("\\", "\\\\").replace("'", "\\'") + "'"


def lines_of(corpus):
    return f"file({quoted(corpus)}, LineAsString)"


def write(query, output):
    chdb.query(f"{query} INTO OUTFILE {quoted(output)} TRUNCATE FORMAT TSVRaw")
