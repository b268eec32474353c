"""Usage: with_spark.py TABLE STOP_WORDS OUTPUT. Prints the seconds that it takes once Spark has started.

With data frames, no row passes through Python.
"""
import sys
import time

from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as sql

table, stop_words, output = sys.argv[1:]
spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.memory", "4g")
    .config("spark.sql.shuffle.partitions", "2")
    .config("spark.ui.enabled", "false")
    .getOrCreate()
)
started = time.perf_counter()
with open(stop_words) as listed:
    dropped = listed.read().split()
documents = spark.read.csv(table, sep="\t", quote="", schema="id INT, text STRING")
words = sql.regexp_extract_all(sql.lower("text"), sql.lit("[a-z0-9]+(?:'[a-z0-9]+)*"), 0)
terms = documents.select("id", sql.explode(words).alias("term")).where(~sql.col("term").isin(dropped))
counts = terms.repartition("term").groupBy("term", "id").count()
idf = sql.log(documents.count() / sql.count("*").over(Window.partitionBy("term")))
counts.select("term", "id", sql.col("count") * idf).write.csv(output, sep="\t", quote="")
print(time.perf_counter() - started)
