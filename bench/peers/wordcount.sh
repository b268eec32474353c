#!/bin/sh
# Word count with tr and mawk, unsorted. Apostrophes are settled once for each distinct word, not for each use.
export LC_ALL=C
not_in_words='\000-\011\013-\046\050-\057\072-\100\133-\140\173-\377'
tr "A-Z$not_in_words" 'a-z[ *]' < "$1" | mawk -v quote="'" '
  { for (i = 1; i <= NF; i++) seen[$i]++ }
  END {
    for (run in seen) {
      if (!index(run, quote)) continue
      apart[run] = seen[run]
      seen[run] = 0
    }
    for (run in apart) {
      text = run
      gsub("^" quote "+|" quote "+$|" quote quote "+", " ", text)
      for (i = split(text, words, " "); i > 0; i--) seen[words[i]] += apart[run]
    }
    for (word in seen) if (seen[word]) print word "\t" seen[word]
  }'
