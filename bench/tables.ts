// The tables for the cookbook's jobs, in the form of their samples in data/.
import { appendFileSync, writeFileSync } from 'node:fs';
import { cached, seededRandom } from './corpus.ts';

const ROWS_AT_ONCE = 10_000;
const GOODS = [
  'rye flour',
  'wheat flour',
  'spelt flour',
  'rolled oats',
  'barley malt',
  'caraway seeds',
  'clover honey',
];
const TOWNS = ['Millbrook', 'Weirside', 'Ashford', 'Stonebridge', 'Highfield', 'Fenwick'];

function csv(name: string, header: string, rowCount: number, rowOf: (row: number) => string): Promise<string> {
  return cached(`${name}-${rowCount}.csv`, (path) => {
    writeFileSync(path, `${header}\n`);
    for (let first = 0; first < rowCount; first += ROWS_AT_ONCE) {
      const length = Math.min(ROWS_AT_ONCE, rowCount - first);
      appendFileSync(path, Array.from({ length }, (_, at) => `${rowOf(first + at)}\n`).join(''));
    }
  });
}

/** Five hundred visitors are on the site at a time, for eight pages on average. Some come back far more often than others. */
export function visits(megabytes: number): Promise<string> {
  const random = seededRandom();
  const newVisitor = () => Math.floor(1000 * megabytes * random() ** 2);
  const present = Array.from({ length: 500 }, newVisitor);
  return csv('visits', 'time,address,page', 19_700 * megabytes, (row) => {
    const seat = Math.floor(present.length * random());
    if (random() < 1 / 8) present[seat] = newVisitor();
    const address = [10, present[seat] >> 16, (present[seat] >> 8) & 255, present[seat] & 255].join('.');
    const page = `/shop/${GOODS[row % GOODS.length].replace(' ', '-')}/reviews/${Math.floor(1000 * random())}`;
    return `${1767258000 + Math.floor(row / 4 + 5 * random())},${address},${page}`;
  });
}

/** The customers are a tenth of the bytes. Some buy far more than others, and a few buyers are not among them. */
export async function purchasesAndCustomers(megabytes: number): Promise<[string, string]> {
  const random = seededRandom();
  const customerCount = 2700 * megabytes;
  const purchases = await csv('purchases', 'id,customer,item,price', 24_500 * megabytes, (row) => {
    const customer = Math.floor(1.02 * customerCount * random() ** 2);
    const goods = GOODS[Math.floor(GOODS.length * random())];
    return `p${row},c${customer},${row % 4 ? goods : `"${goods}, 25 kg"`},${(50 * random()).toFixed(2)}`;
  });
  const customers = await csv('customers', 'id,name,town', customerCount, (row) => {
    const name = `Bakery ${((row + 1) * 2654435761).toString(36)}`;
    return `c${row},${row % 5 ? name : `"${name}, Ltd"`},${TOWNS[row % TOWNS.length]}`;
  });
  return [purchases, customers];
}
