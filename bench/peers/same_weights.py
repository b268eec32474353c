"""Fails unless two sets of `term TAB doc TAB weight` rows agree within 1e-12. Usage: same_weights.py FILES FILES"""
import sys

import duckdb

ROWS = """read_csv(?, columns = {'term': 'VARCHAR', 'doc': 'INTEGER', 'weight': 'DOUBLE'}, header = false, delim = '\t',
                   quote = '', escape = '', auto_detect = false)"""
total, agreeing = duckdb.execute(
    f"""SELECT count(*), count(*) FILTER (abs(ours.weight - theirs.weight) <= 1e-12)
        FROM {ROWS} ours FULL JOIN {ROWS} theirs USING (term, doc)""",
    sys.argv[1:],
).fetchone()
if total == 0 or agreeing < total:
    sys.exit(f"only {agreeing} of {total} rows agree")
