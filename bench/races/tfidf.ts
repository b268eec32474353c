import { BOOK, english } from '../corpus.ts';
import { millrace, race } from '../measure.ts';
import { asFast, type Row, timeWithin } from '../report.ts';
import { DATA, PYTHON, sh } from '../shell.ts';

const SKLEARN = `${PYTHON} bench/peers/tfidf_sklearn.py`;

export async function* tfidf(): AsyncGenerator<Row> {
  const corpus = await english();
  const schemes = ['raw', 'sklearn'].map((scheme) => millrace(`tfidf ${corpus} --scheme ${scheme}`, scheme));
  const output = `${DATA}/duck.out`;
  const peers = [
    { name: 'scikit-learn, `fit_transform` alone', command: `${SKLEARN} time ${corpus}`, timesItself: true },
    { name: 'DuckDB', command: `${PYTHON} bench/peers/tfidf_duckdb.py ${corpus} ${output}`, output },
  ];
  const [raw, normalized, sklearn, duck] = await race([...schemes, ...peers], 3);
  await sh(`${SKLEARN} check ${corpus} sklearn ${schemes[1].output}`);
  await sh(`${PYTHON} bench/peers/same_weights.py ${schemes[0].output} ${output}`);
  yield asFast('`tfidf`, 100 MB, all rows written', [raw, sklearn, duck], 3, 'TF-IDF');
  yield asFast('the same with `--scheme sklearn`', [normalized, sklearn], 2);
}

export async function* book(): AsyncGenerator<Row> {
  const ours = millrace(`tfidf ${BOOK}`);
  const node = { name: 'bare `node`', command: 'node -e 0' };
  yield timeWithin("`tfidf`, Moby-Dick's chapters", await race([ours, node], 21), 8);
}
