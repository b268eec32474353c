"""Two jobs of the cookbook with PySpark's data frames, on two cores, unsorted.

Usage: jobs_spark.py sessions OUTPUT VISITS, or jobs_spark.py join OUTPUT PURCHASES CUSTOMERS

Schemas are given, so that no file is read twice. A shuffle has a partition for each core, and the join needs none.
"""
import sys

from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").config(map={
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.memory": "4g",
    "spark.ui.enabled": "false",
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.adaptive.enabled": "false",
    "spark.shuffle.compress": "false",
}).getOrCreate()


def read(path, schema):
    return spark.read.csv(path, schema=schema, header=True, escape='"')


def sessions(visits):
    in_order = Window.partitionBy("address").orderBy("time")
    is_first = F.when(F.col("time") - F.lag("time").over(in_order) > 1800, 1).otherwise(0)
    numbered = read(visits, "time long, address string, page string").withColumn("session", F.sum(is_first).over(in_order))
    return numbered.groupBy("address", "session").agg(F.min("time"), F.max("time"), F.count("*")).drop("session")


def join(purchases, customers):
    left = read(purchases, "id string, customer string, item string, price string")
    right = read(customers, "customer string, name string, town string")
    return left.join(F.broadcast(right), "customer").select("id", "name", "town", "item", "price")


job, output, *inputs = sys.argv[1:]
{"sessions": sessions, "join": join}[job](*inputs).write.csv(output, sep="\t")
