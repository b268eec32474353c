// Damaged files of baskets give a result or an error that is meant for users.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mutations } from '../support/mutate.ts';
import { basketsIn } from '../support/read-baskets.ts';

const SAMPLES = {
  arff: [
    "% Notes\n@relation r\n@attribute 'a b' {t}\n@attribute c {x,'y\\'z'}\n@attribute d real\n@data\nt,x,1\n{1 'y\\'z', 2 5},{1}\n?,x,?\n",
  ],
  spmf: ['@CONVERTED_FROM_TEXT\n@ITEM=1=tea\n# note\n1 2\n2 3\n@ITEM=2=jam, "red"\n'],
  matrix: ['id,tea,jam,bun\n1,1,0,\n2,True,0.0,3\n3,,,1\n'],
  'matrix by request': ['tea,jam\nx,\n,\n,x\n', { baskets: 'matrix' }],
  lists: [`order,items\n1,"['tea', ""j\\u00e4m""]"\n2,"{a,b}"\n3,"['a']"\n`],
  'lists.jsonl': ['{"id":1,"items":["tea",{"sku":12345678901234567890}]}\n{"id":2,"items":[]}\n'],
  'flags.jsonl': ['{"id":1,"a":true,"b":{"c":0}}\n{"id":2,"a":false,"b":{"c":1}}\n'],
  pairs: ['who,day,item\n1,a:b,"tea\nx"\n1,c,\n', { baskets: 'pairs', 'id-field': ['who', '2'] }],
  'pairs.jsonl': ['{"order":1,"item":"tea"}\n{"order":1,"item":null}\n', { baskets: 'pairs' }],
};

for (const [name, [sample, options]] of Object.entries(SAMPLES)) {
  test(`damaged ${name}`, async () => {
    assert.ok((await basketsIn(sample, options, name)).baskets.length > 0);
    for (const bytes of mutations(sample, 1)) {
      const { warnings, notes } = await basketsIn(bytes, options, name).catch((error) => {
        assert.equal(error.exitCode, 2, `${JSON.stringify(String(bytes))}: ${error.stack}`);
        return { warnings: error.message };
      });
      assert.doesNotMatch(warnings + (notes ?? ''), /undefined|\[object|NaN/);
    }
  });
}
