"""Usage: with_sklearn.py TABLE STOP_WORDS OUTPUT"""
import sys

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer

table, stop_words, output = sys.argv[1:]
with open(table) as lines, open(stop_words) as listed:
    ids, texts = zip(*(line.split("\t") for line in lines))
    vectorizer = CountVectorizer(token_pattern=r"[a-z0-9]+(?:'[a-z0-9]+)*", stop_words=listed.read().split())
counts = vectorizer.fit_transform(texts).tocsc()
df = np.diff(counts.indptr)
weights = (counts.data * np.repeat(np.log(len(texts) / df), df)).tolist()
rows = zip(np.repeat(vectorizer.get_feature_names_out(), df), counts.indices.tolist(), weights)
with open(output, "w") as out:
    out.writelines(f"{term}\t{ids[document]}\t{weight}\n" for term, document, weight in rows)
