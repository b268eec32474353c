"""PageRank in NetworKit, on two threads, from text to sorted ranks. Usage: pagerank_networkit.py EDGES

The nodes are 0 to N - 1, so it need not look names up. It stops as Millrace does, at a total change of 1e-9.
"""
import sys

import networkit
from networkit.centrality import Norm, PageRank, SinkHandling

networkit.setNumberOfThreads(2)
graph = networkit.graphio.EdgeListReader(" ", 0, directed=True).read(sys.argv[1])
ranking = PageRank(graph, damp=0.85, tol=1e-9, distributeSinks=SinkHandling.DistributeSinks)
ranking.norm = Norm.L1_NORM
sys.stdout.write("".join(f"{node}\t{rank!r}\n" for node, rank in ranking.run().ranking()))
