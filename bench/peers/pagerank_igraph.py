"""PageRank in igraph, from text to sorted ranks. Usage: pagerank_igraph.py EDGES

The nodes are 0 to N - 1 and no edge repeats, so it can use its fastest reader and need not simplify.
"""
import sys

import igraph

ranks = igraph.Graph.Read_Edgelist(sys.argv[1]).pagerank()
order = sorted(range(len(ranks)), key=ranks.__getitem__, reverse=True)
sys.stdout.write("".join(f"{node}\t{ranks[node]!r}\n" for node in order))
