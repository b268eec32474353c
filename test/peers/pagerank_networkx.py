"""Prints networkx's ranks. Usage: pagerank_networkx.py EDGES SETTINGS_JSON"""
import json
import sys

import networkx

settings = json.loads(sys.argv[2])
graph = networkx.Graph() if settings.get("undirected") else networkx.DiGraph()
with open(sys.argv[1], encoding="utf-8") as lines:
    for source, target, weight in (line.split("\t") for line in lines):
        earlier = graph.get_edge_data(source, target, {}).get("weight", 0)
        graph.add_edge(source, target, weight=max(earlier, float(weight)) if settings.get("weighted") else 1)
ranks = networkx.pagerank(graph, personalization=settings.get("personal"), tol=1e-16, max_iter=1000)
print(json.dumps(list(ranks.items())))
