import { MIB } from '../../lib/units.ts';
import { fimi } from '../corpus.ts';
import { millrace, race } from '../measure.ts';
import { asFast, memoryWithin, type Row } from '../report.ts';
import { DATA, PYTHON, sh } from '../shell.ts';

const SETS = [
  ['mushroom', '0.1'],
  ['chess', '0.5'],
  ['retail', '0.001'],
];

export async function* itemsets(): AsyncGenerator<Row> {
  for (const [name, support] of SETS) {
    const baskets = await fimi(name);
    const ours = millrace(`itemsets ${baskets} --min-support ${support}`);
    const [pyfim, mlxtend, spark] = ['pyfim', 'mlxtend', 'Spark'].map((library) => {
      const output = `${DATA}/${library}.out`;
      const command = `${PYTHON} bench/peers/itemsets.py ${library.toLowerCase()} ${baskets} ${support} ${output}`;
      return { name: library, command, output };
    });
    const close = await race([ours, pyfim], 15);
    const far = await race([mlxtend, spark], 0);
    // pyfim leaves out an itemset that is in every basket.
    await sh(`grep -v $'\\t1$' ${ours.output} | cmp - ${pyfim.output}`);
    await sh(`cmp ${ours.output} ${mlxtend.output}`);
    await sh(`cmp <(cut -f 1,2 ${ours.output} | sort) <(sort ${spark.output}/part-*)`);
    yield asFast(`\`itemsets\`, ${name} at ${support}`, close, 1, `Itemsets, ${name}`);
    yield asFast('the same', [close[0], ...far], 5);
  }
  const chess = millrace(`itemsets ${await fimi('chess')} --min-support 0.4 --memory 512M`);
  const [large] = await race([chess], 0);
  const count = Number(await sh(`wc -l < ${chess.output}`)) / 1e6;
  yield memoryWithin(`chess at 0.4, ${count.toFixed(1)} million itemsets, \`--memory 512M\``, large, 512 * MIB);
}
