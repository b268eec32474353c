import { resolve } from 'node:path';
import { MIB } from '../../lib/units.ts';
import { cached } from '../corpus.ts';
import { type Contender, race } from '../measure.ts';
import { asFast, memoryWithin, type Row } from '../report.ts';
import { DATA, MILLRACE, PYTHON, sh } from '../shell.ts';

const SETS = [
  ['mushroom', '0.1'],
  ['chess', '0.5'],
  ['retail', '0.001'],
];

export function fimi(name: string): Promise<string> {
  return cached(`${name}.dat`, (path) => {
    const { DATASETS } = process.env;
    if (!DATASETS)
      throw new Error(`Set DATASETS to a folder that holds fimi/${name}.dat.gz, from the FIMI repository.`);
    return sh(`gunzip < '${resolve(DATASETS, `fimi/${name}.dat.gz`)}' > ${path}`);
  });
}

function millrace(baskets: string, options: string): Contender & { output: string } {
  const output = `${DATA}/ours.out`;
  return { name: 'Millrace', command: `${MILLRACE} itemsets ${baskets} ${options} > ${output}`, output };
}

export async function* itemsets(): AsyncGenerator<Row> {
  for (const [name, support] of SETS) {
    const baskets = await fimi(name);
    const ours = millrace(baskets, `--min-support ${support}`);
    const [pyfim, mlxtend, spark] = ['pyfim', 'mlxtend', 'Spark'].map((library) => {
      const output = `${DATA}/${library}.out`;
      const command = `${PYTHON} bench/peers/itemsets.py ${library.toLowerCase()} ${baskets} ${support} ${output}`;
      return { name: library, command, output };
    });
    const close = await race([ours, pyfim]);
    const far = await race([mlxtend, spark], 1);
    // pyfim leaves out an itemset that is in every basket.
    await sh(`grep -v $'\\t1$' ${ours.output} | cmp - ${pyfim.output}`);
    await sh(`cmp ${ours.output} ${mlxtend.output}`);
    await sh(`cmp <(cut -f 1,2 ${ours.output} | sort) <(sort ${spark.output}/part-*)`);
    yield asFast(`\`itemsets\`, ${name} at ${support}`, close, 1);
    yield asFast('the same', [close[0], ...far], 5);
  }
  const [large] = await race([millrace(await fimi('chess'), '--min-support 0.4 --memory 512M')], 1);
  const count = Number(await sh(`wc -l < ${DATA}/ours.out`)) / 1e6;
  yield memoryWithin(`chess at 0.4, ${count.toFixed(1)} million itemsets, \`--memory 512M\``, large, 512 * MIB);
}
