"""From `id TAB text` to `term TAB id TAB tf`. Usage: mapper.py STOP_WORDS"""
import re
import sys
from collections import Counter

WORD = re.compile(r"[a-z0-9]+(?:'[a-z0-9]+)*")

with open(sys.argv[1]) as listed:
    stop_words = set(listed.read().split())
for line in sys.stdin:
    document, _, text = line.partition("\t")
    counts = Counter(WORD.findall(text.lower()))
    sys.stdout.write("".join(f"{term}\t{document}\t{tf}\n" for term, tf in counts.items() if term not in stop_words))
