"""PageRank in PySpark with join and reduceByKey, on two cores. Usage: pagerank_spark.py EDGES ITERATIONS

Links and ranks share a partitioner and are cached, so that a join moves no data.
"""
import sys
from operator import add

from pyspark import SparkConf, SparkContext

DAMPING = 0.85
PARTITIONS = 2

settings = SparkConf().setMaster("local[2]").setAll([
    ("spark.driver.host", "127.0.0.1"),
    ("spark.driver.bindAddress", "127.0.0.1"),
    ("spark.driver.memory", "4g"),
    ("spark.python.worker.memory", "2g"),
    ("spark.ui.enabled", "false"),
])
spark = SparkContext(conf=settings)


def both_ends(line):
    source, target = map(int, line.split())
    return (source, target), (target, None)


def spread(joined):
    node, (targets, rank) = joined
    yield node, 0.0
    for target in targets:
        yield target, DAMPING * rank / len(targets)


grouped = spark.textFile(sys.argv[1], PARTITIONS).flatMap(both_ends).groupByKey(PARTITIONS)
links = grouped.mapValues(lambda targets: [target for target in targets if target is not None]).cache()
count = links.count()
ranks = links.mapValues(lambda _: 1 / count)
for _ in range(int(sys.argv[2])):
    inflows = links.join(ranks, PARTITIONS).flatMap(spread).reduceByKey(add, PARTITIONS).cache()
    share = (1 - inflows.values().sum()) / count
    ranks = inflows.mapValues(lambda inflow, share=share: inflow + share)
sys.stdout.write("".join(f"{node}\t{rank!r}\n" for node, rank in sorted(ranks.collect(), key=lambda row: -row[1])))
