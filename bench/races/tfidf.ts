import { BOOK, english, tenTimes } from '../corpus.ts';
import { type Contender, race } from '../measure.ts';
import { asFast, memoryWithin, type Row, timeWithin } from '../report.ts';
import { DATA, MILLRACE, PYTHON, sh } from '../shell.ts';

const SKLEARN = `${PYTHON} bench/peers/tfidf_sklearn.py`;

function millrace(name: string, args: string): Contender & { output: string } {
  const output = `${DATA}/${name.replace(' ', '')}.out`;
  return { name, command: `${MILLRACE} tfidf ${args} > ${output}`, output };
}

export async function* tfidf(): AsyncGenerator<Row> {
  const corpus = await english();
  const schemes = ['raw', 'sklearn'].map((scheme) => millrace(scheme, `${corpus} --scheme ${scheme}`));
  const peer = { name: 'scikit-learn, `fit_transform` alone', command: `${SKLEARN} time ${corpus}`, timesItself: true };
  const [raw, normalized, sklearn] = await race([...schemes, peer]);
  for (const { name, output } of schemes) await sh(`${SKLEARN} check ${corpus} ${name} ${output}`);
  yield asFast('`tfidf`, 100 MB, all rows written', [raw, sklearn], 2);
  yield asFast('the same with `--scheme sklearn`', [normalized, sklearn], 2);
}

export async function* book(): AsyncGenerator<Row> {
  const ours = millrace('book', BOOK);
  const node = { name: 'bare `node`', command: 'node -e 0' };
  yield timeWithin("`tfidf`, Moby-Dick's chapters", await race([ours, node], 21), 8);
  // Many machines set this variable. Every Node process then reads the certificates as it starts.
  const withCertificates = [ours, node].map((contender) => {
    return { ...contender, command: `NODE_EXTRA_CA_CERTS=/etc/ssl/certs/ca-certificates.crt ${contender.command}` };
  });
  yield timeWithin('the same with `NODE_EXTRA_CA_CERTS` set', await race(withCertificates, 21), 8);
}

export async function* scale(): AsyncGenerator<Row> {
  const corpus = await english();
  const small = millrace('100 MB', `${corpus} --memory 512M`);
  const large = millrace('1 GB', `${await tenTimes(corpus)} --memory 512M`);
  const results = await race([large, small], 3);
  // Ten copies of a corpus have the same weights, each ten times.
  const tally = (times: number) =>
    `cut -f 1,3 | mawk '{ n[$0]++ } END { for (row in n) print row, n[row] * ${times} }' | sort`;
  await sh(`cmp <(cat ${large.output} | ${tally(1)}) <(cat ${small.output} | ${tally(10)})`);
  yield timeWithin('`tfidf`, 1 GB, `--memory 512M`', results, 12);
  yield memoryWithin('the same, all processes together', results[0], 640e6);
}
