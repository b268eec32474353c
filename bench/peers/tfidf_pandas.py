"""TABLE COUNT: prints the seconds that pandas and TfidfVectorizer take on a CSV, and writes how many weights they gave.

It is charged neither for its start nor for writing anything.
"""
import sys
import time

import pandas as pd
from sklearn.feature_extraction.text import TfidfVectorizer

started = time.perf_counter()
texts = pd.read_csv(sys.argv[1], keep_default_na=False)["text"]
matrix = TfidfVectorizer().fit_transform(texts)
print(time.perf_counter() - started)
with open(sys.argv[2], "w") as count:
    print(matrix.nnz, file=count)
