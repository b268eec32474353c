"""From sorted `term TAB id TAB tf` to weights. Usage: reducer.py DOCUMENT_COUNT"""
import math
import sys
from itertools import groupby
from operator import itemgetter

document_count = int(sys.argv[1])
for term, group in groupby((line.split("\t") for line in sys.stdin), itemgetter(0)):
    postings = list(group)
    idf = math.log(document_count / len(postings))
    sys.stdout.write("".join(f"{term}\t{document}\t{int(tf) * idf}\n" for _, document, tf in postings))
