"""Usage: itemsets.py pyfim|mlxtend|spark BASKETS SUPPORT OUTPUT. Writes `items TAB count TAB support` lines."""

import math
import sys
from collections import Counter
from fractions import Fraction


def with_pyfim(baskets, least):
    import fim

    return fim.fpgrowth(baskets, supp=-least, report="a")


def with_mlxtend(baskets, least):
    import pandas
    from mlxtend.frequent_patterns import fpgrowth
    from mlxtend.preprocessing import TransactionEncoder

    # Its table has a column for each item, so rare items are dropped first.
    counts = Counter(item for basket in baskets for item in basket)
    baskets = [[item for item in basket if counts[item] >= least] for basket in baskets]
    encoder = TransactionEncoder()
    table = pandas.DataFrame(encoder.fit_transform(baskets), columns=encoder.columns_)
    found = fpgrowth(table, min_support=(least - 0.5) / len(baskets), use_colnames=True)
    return zip(found["itemsets"], (round(support * len(baskets)) for support in found["support"]))


def with_spark(path, support, output):
    from pyspark.ml.fpm import FPGrowth
    from pyspark.sql import SparkSession
    from pyspark.sql import functions as sql

    spark = (
        SparkSession.builder.master("local[2]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.memory", "4g")
        .config("spark.ui.enabled", "false")
        .getOrCreate()
    )
    baskets = spark.read.text(path).select(sql.split(sql.trim("value"), " ").alias("items")).cache()
    found = FPGrowth(minSupport=float(support), numPartitions=2).fit(baskets).freqItemsets
    found.select(sql.array_join(sql.array_sort("items"), ","), "freq").write.csv(output, sep="\t")


def main(library, path, support, output):
    if library == "spark":
        return with_spark(path, support, output)
    with open(path) as lines:
        baskets = [line.split() for line in lines]
    least = math.ceil(Fraction(support) * len(baskets))
    by_count = {}
    for items, count in {"pyfim": with_pyfim, "mlxtend": with_mlxtend}[library](baskets, least):
        by_count.setdefault(count, []).append(",".join(sorted(items)))
    with open(output, "w") as out:
        for count in sorted(by_count, reverse=True):
            ending = f"\t{count}\t{count / len(baskets)!r}".removesuffix(".0") + "\n"
            out.write(ending.join(sorted(by_count[count])) + ending)


main(*sys.argv[1:])
