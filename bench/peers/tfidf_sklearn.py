"""scikit-learn as a peer and as a judge. CORPUS is a file of one document a line, or a folder.

time CORPUS               prints the seconds that TfidfVectorizer.fit_transform alone takes
check CORPUS SCHEME ROWS  fails unless Millrace's ROWS are the same weights within 1e-12; SCHEME is sklearn or raw

Both take Millrace's --ngrams, --max-features, --min-df and --max-df.
"""
import argparse
import sys
import time
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer

TOLERANCE = 1e-12
ASCII_WORD = r"[a-z0-9]+(?:'[a-z0-9]+)*"


def read_documents(corpus):
    if corpus.is_dir():
        return {path.name: path.read_text("utf-8") for path in sorted(corpus.iterdir())}
    lines = corpus.read_text("utf-8").split("\n")
    return {str(number): line for number, line in enumerate(lines) if line.strip()}


def weigh(texts, scheme, settings):
    if scheme == "sklearn":
        vectorizer = TfidfVectorizer(**settings)
    else:
        vectorizer = CountVectorizer(token_pattern=ASCII_WORD, dtype=float, **settings)
    matrix = vectorizer.fit_transform(texts).tocsc()
    matrix.sort_indices()
    if scheme == "raw":
        df = np.diff(matrix.indptr)
        matrix.data *= np.repeat(np.log(len(texts) / df), df)
    return vectorizer.get_feature_names_out(), matrix


def check(documents, settings, scheme, rows_path):
    ids = list(documents)
    terms, matrix = weigh(list(documents.values()), scheme, settings)
    term_of_row = np.repeat(np.arange(len(terms)), np.diff(matrix.indptr))
    expected = zip(term_of_row.tolist(), matrix.indices.tolist(), matrix.data.tolist())
    largest = 0.0
    with open(rows_path, encoding="utf-8", newline="\n") as rows:
        for row, (term, document, weight) in zip(rows, expected, strict=True):
            found_term, found_id, score = row.split("\t")
            difference = abs(float(score) - weight)
            if (found_term, found_id) != (terms[term], ids[document]) or not difference <= TOLERANCE:
                sys.exit(f"expected {terms[term]} {ids[document]} {weight!r}, found {row!r}")
            largest = max(largest, difference)
    print(f"{matrix.nnz} rows agree; largest difference {largest:.1e}")


def size_range(text):
    sizes = [int(size) for size in text.split("-")]
    return sizes[0], sizes[-1]


def count_or_share(text):
    return int(text) if text.isdigit() else float(text)


def main():
    parser = argparse.ArgumentParser(argument_default=argparse.SUPPRESS)
    parser.add_argument("--ngrams", dest="ngram_range", type=size_range)
    parser.add_argument("--max-features", type=int)
    parser.add_argument("--min-df", type=count_or_share)
    parser.add_argument("--max-df", type=count_or_share)
    options, (action, corpus, *rest) = parser.parse_known_args()
    settings = vars(options)
    documents = read_documents(Path(corpus))
    if action == "check":
        return check(documents, settings, *rest)
    texts = list(documents.values())
    started = time.perf_counter()
    TfidfVectorizer(**settings).fit_transform(texts)
    print(time.perf_counter() - started)


if __name__ == "__main__":
    main()
