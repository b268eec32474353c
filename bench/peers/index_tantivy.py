"""tantivy as a peer, on two threads, with positions and stored text, like Millrace.

build CORPUS FOLDER   indexes one document a line
check FOLDER DUMP     fails unless Millrace's dump has the same df for the words that both cut alike
"""
import os
import sys

import tantivy


def build(corpus, folder):
    builder = tantivy.SchemaBuilder()
    builder.add_unsigned_field("id", stored=True, fast=True)
    builder.add_text_field("text", stored=True, index_option="position")
    os.mkdir(folder)
    writer = tantivy.Index(builder.build(), path=folder).writer(heap_size=1_000_000_000, num_threads=2)
    with open(corpus, encoding="utf-8") as lines:
        for number, line in enumerate(lines):
            document = tantivy.Document()
            document.add_unsigned("id", number)
            document.add_text("text", line)
            writer.add_document(document)
    writer.commit()
    writer.wait_merging_threads()


def check(folder, dump):
    searcher = tantivy.Index.open(folder).searcher()
    with open(dump, encoding="utf-8") as lines:
        dfs = {term: int(df) for term, df, *_ in (line.split("\t") for line in lines)}
    # tantivy cuts at apostrophes, and drops words of 40 bytes or more.
    cut_apart = {part for term in dfs if "'" in term for part in [term, *term.split("'")]}
    for term, df in dfs.items():
        if term not in cut_apart and len(term) < 40 and searcher.doc_freq("text", term) != df:
            sys.exit(f"{term} has df {searcher.doc_freq('text', term)}, not {df}")


{"build": build, "check": check}[sys.argv[1]](*sys.argv[2:])
