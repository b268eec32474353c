// Makes a test of each case, which runs it in the release and in the present build.
import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../support/command.ts';
import { CORRECTIONS } from './corrections.ts';
import { RELEASE } from './release.ts';
import { remembered } from './remembered.ts';
import { assertAcceptable } from './verdict.ts';

const buildIn = (root) => ({ root, dist: join(root, 'dist'), isRelease: root === RELEASE });
export const [RELEASED, PRESENT] = [RELEASE, ROOT].map(buildIn);

/** `cases` are pairs of a name and a function from a build to its result, as plain data. Call it once in a file. */
export function holdToRelease(fileUrl, cases, { mayGrow = false } = {}) {
  const corrections = CORRECTIONS.filter(({ file }) => file === basename(fileUrl));
  const names = cases.map(([name]) => name);
  assert.equal(new Set(names).size, names.length, 'two cases have one name');
  for (const correction of corrections) {
    assert.ok(names.includes(correction.case), `corrections.ts lists "${correction.case}", which is no case here`);
  }
  for (const [name, resultOf] of cases) {
    test(name, async () => {
      const [released, present] = await Promise.all([
        remembered(`${basename(fileUrl)} ${name}`, () => resultOf(RELEASED)),
        resultOf(PRESENT),
      ]);
      assertAcceptable(present, released, { correction: corrections.find((each) => each.case === name), mayGrow });
    });
  }
}
