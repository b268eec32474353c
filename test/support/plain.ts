// The text jobs written the slow and obvious way, as twins of the fast ones.

const segmenter = new Intl.Segmenter('en', { granularity: 'word' });

export function plainWords(text, rule = 'words') {
  const composed = text.normalize('NFC');
  const lower = (words) => (words ?? []).map((word) => word.toLowerCase().normalize('NFC'));
  if (rule === 'whitespace') return lower(composed.match(/[^\s\p{Cc}]+/gu));
  if (rule === 'sklearn') return lower(composed.match(/[\p{L}\p{N}_]{2,}/gu));
  const words = lower(composed.replaceAll('’', "'").match(/[\p{L}\p{M}\p{N}]+('[\p{L}\p{M}\p{N}]+)*/gu));
  return words.flatMap((word) =>
    /^\p{sc=Han}+$/u.test(word) ? Array.from(segmenter.segment(word), ({ segment }) => segment) : word,
  );
}

export const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

export const asField = (text) => JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');

export const asLines = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

export function tally(words) {
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return new Map([...counts].sort(([a], [b]) => byBytes(a, b)));
}

export const WEIGHTS = {
  raw: (tf, _, n, df) => tf * Math.log(n / df),
  log: (tf, _, n, df) => Math.log10(1 + tf) * Math.log10(n / df),
  sublinear: (tf, _, n, df) => (1 + Math.log10(tf)) * Math.log10(n / df),
  relative: (tf, length, n, df) => (tf / length) * Math.log10(n / df),
  spark: (tf, _, n, df) => tf * Math.log((n + 1) / (df + 1)),
  sklearn: (tf, _, n, df) => tf * (Math.log((n + 1) / (df + 1)) + 1),
};

function plainGrams(words, ngrams = '1') {
  const [least, most = least] = ngrams.split('-').map(Number);
  const sizes = Array.from({ length: most - least + 1 }, (_, index) => least + index);
  return sizes.flatMap((size) => words.slice(size - 1).map((_, start) => words.slice(start, start + size).join(' ')));
}

/** `documents` are pairs of id and text. Each job returns what the command prints. */
export function plainJobs(documents, rule, { ngrams, maxFeatures, wordsOf = plainWords } = {}) {
  const counted = documents.map(([id, text]) => {
    const words = plainGrams(wordsOf(text, rule).map(asField), ngrams);
    return { id: asField(id), words, counts: tally(words) };
  });
  const dfs = tally(counted.flatMap(({ counts }) => [...counts.keys()]));
  const totals = tally(counted.flatMap(({ words }) => words));
  function keeper({ minDf = 0, maxDf = Infinity } = {}) {
    const within = [...dfs.keys()].filter((term) => dfs.get(term) >= minDf && dfs.get(term) <= maxDf);
    const kept = new Set(within.sort((a, b) => totals.get(b) - totals.get(a)).slice(0, maxFeatures));
    return ([term]) => kept.has(term);
  }
  const byTerm = (rows) => rows.sort(([a], [b]) => byBytes(a, b));

  function weighed({ id, words, counts }, { scheme = 'raw', normalize, details }, isKept) {
    const kept = [...counts].filter(isKept);
    const weights = kept.map(([term, tf]) => WEIGHTS[scheme](tf, words.length, documents.length, dfs.get(term)));
    const norm = normalize || scheme === 'sklearn' ? Math.sqrt(weights.reduce((sum, w) => sum + w * w, 0)) || 1 : 1;
    return kept.map(([term, tf], at) => [
      term,
      id,
      weights[at] / norm,
      ...(details ? [tf, words.length, dfs.get(term)] : []),
    ]);
  }

  return {
    wordcount({ top } = {}) {
      const counts = [...totals].filter(keeper());
      return asLines(top ? counts.sort((a, b) => b[1] - a[1]).slice(0, top) : counts);
    },
    tf: () =>
      asLines(
        byTerm(counted.flatMap(({ id, counts }) => [...counts].map(([term, tf]) => [term, id, tf]))).filter(keeper()),
      ),
    df: () => asLines([...dfs].filter(keeper())),
    tfidf(options = {}) {
      const isKept = keeper(options);
      const perDocument = counted.map((document) => weighed(document, options, isKept));
      if (!options.top) return asLines(byTerm(perDocument.flat()));
      return asLines(perDocument.flatMap((rows) => rows.sort((a, b) => b[2] - a[2]).slice(0, options.top)));
    },
  };
}
