"""bm25s as a peer, with Millrace's words and formula.

build CORPUS FOLDER    indexes one document a line
search FOLDER QUERIES  prints a TREC run of the top ten
"""
import re
import sys

import bm25s

WORD = re.compile(r"[a-z0-9]+(?:'[a-z0-9]+)*")


def build(corpus, folder):
    with open(corpus, encoding="utf-8") as lines:
        words = bm25s.tokenize(list(lines), token_pattern=WORD.pattern, stopwords=None, show_progress=False)
    retriever = bm25s.BM25(k1=1.2, b=0.75, method="lucene")
    retriever.index(words, show_progress=False)
    retriever.save(folder)


def search(folder, queries):
    with open(queries, encoding="utf-8") as lines:
        ids, texts = zip(*(line.split("\t") for line in lines))
    words = [WORD.findall(text.lower()) for text in texts]
    documents, scores = bm25s.BM25.load(folder).retrieve(words, k=10, show_progress=False)
    for query, its_documents, its_scores in zip(ids, documents.tolist(), scores.tolist()):
        for rank, (document, score) in enumerate(zip(its_documents, its_scores), 1):
            if score > 0:
                print(query, "Q0", document, rank, score, "bm25s")


{"build": build, "search": search}[sys.argv[1]](*sys.argv[2:])
