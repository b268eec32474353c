"""tantivy as a peer for queries: FOLDER is an index of index_tantivy.py.

Reads `id TAB query` lines from stdin, and prints each query's top ten as a TREC run. It counts no hits, which lets it
skip postings, and takes the ids from their column, not from the stored documents.
"""
import sys

import tantivy

index = tantivy.Index.open(sys.argv[1])
searcher = index.searcher()
rows = []
for line in sys.stdin:
    name, text = line.split("\t")
    # In lower case, AND, OR and NOT are words.
    hits = searcher.search(index.parse_query(text.lower(), ["text"]), 10, count=False).hits
    ids = searcher.fast_field_values("id", [address for _, address in hits])
    rows += [f"{name} Q0 {id} {rank} {hit[0]} tantivy\n" for rank, (id, hit) in enumerate(zip(ids, hits), 1)]
sys.stdout.write("".join(rows))
