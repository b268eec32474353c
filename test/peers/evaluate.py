"""Scores a TREC run with trec_eval's own code. Usage: evaluate.py QRELS RUN"""
import json
import sys

import pytrec_eval

MEASURES = ["ndcg_cut_10", "P_10", "map"]

with open(sys.argv[1]) as qrels_file, open(sys.argv[2]) as run_file:
    qrels = pytrec_eval.parse_qrel(qrels_file)
    scores = pytrec_eval.RelevanceEvaluator(qrels, MEASURES).evaluate(pytrec_eval.parse_run(run_file))
# A query with no hits counts as 0.
print(json.dumps({name: sum(query[name] for query in scores.values()) / len(qrels) for name in MEASURES}))
