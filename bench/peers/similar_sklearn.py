"""scikit-learn as a peer and as a judge of `similar`. CORPUS is a file of one document a line, or a folder.

WEIGHTS is sklearn, or else a file of stop words, which stands for Millrace's default weights without those words.

run CORPUS WEIGHTS N         writes each document's N nearest others, found by sparse_dot_topn on two threads
check CORPUS WEIGHTS N ROWS  fails unless ROWS are such neighbours, with their cosines within 1e-12
"""
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer
from sklearn.preprocessing import normalize
from sparse_dot_topn import sp_matmul_topn
from tfidf_sklearn import ASCII_WORD, TOLERANCE, read_documents


def weigh(texts, weights):
    if weights == "sklearn":
        return TfidfVectorizer().fit_transform(texts)
    stop_words = Path(weights).read_text("utf-8").split()
    matrix = CountVectorizer(token_pattern=ASCII_WORD, stop_words=stop_words, dtype=float).fit_transform(texts)
    matrix.data *= np.log(len(texts) / np.bincount(matrix.indices))[matrix.indices]
    matrix.eliminate_zeros()
    return normalize(matrix)


def neighbours(matrix, limit):
    """For each document, its nearest others and their cosines."""
    best = sp_matmul_topn(matrix, matrix.T.tocsr(), top_n=limit + 1, sort=True, n_threads=2)
    others, cosines, ends = best.indices.tolist(), best.data.tolist(), best.indptr.tolist()
    for document, (start, end) in enumerate(zip(ends, ends[1:])):
        yield [pair for pair in zip(others[start:end], cosines[start:end]) if pair[0] != document][:limit]


def check(ids, matrix, limit, rows_path):
    """The peer settles ties as they come, so another neighbour is right if it has the same cosine."""
    numbers = {name: number for number, name in enumerate(ids)}
    found = defaultdict(list)
    for row in Path(rows_path).read_text("utf-8").splitlines():
        name, other, cosine = row.split("\t")
        found[numbers[name]].append((numbers[other], float(cosine)))
    tie_count = 0
    for document, expected in enumerate(neighbours(matrix, limit)):
        ours = found[document]
        is_right = len(ours) == len(expected) == len({other for other, _ in ours} - {document})
        for (other, cosine), (wanted, wanted_cosine) in zip(ours, expected):
            true_cosine = wanted_cosine if other == wanted else matrix[document].multiply(matrix[other]).sum()
            is_right &= abs(cosine - wanted_cosine) <= TOLERANCE and abs(cosine - true_cosine) <= TOLERANCE
            tie_count += other != wanted
        if not is_right:
            sys.exit(f"expected {expected} for {ids[document]}, found {ours}")
    print(f"{sum(map(len, found.values()))} rows agree; {tie_count} are ties that were settled otherwise")


def main(action, corpus, weights, limit, *rest):
    documents = read_documents(Path(corpus))
    ids, matrix = list(documents), weigh(list(documents.values()), weights)
    if action == "check":
        return check(ids, matrix, int(limit), *rest)
    for name, nearest in zip(ids, neighbours(matrix, int(limit))):
        sys.stdout.write("".join(f"{name}\t{ids[other]}\t{cosine}\n" for other, cosine in nearest))


main(*sys.argv[1:])
