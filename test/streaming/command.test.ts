// What `millrace streaming` adds to Hadoop's behaviour. test/hadoop compares the results with Hadoop's own.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { millrace, shell, succeeded } from '../support/command.ts';
import { countersIn, filesIn, jobFolder } from '../support/streaming.ts';

const FILES = {
  text: 'a hello a\nmapreduce\n',
  'crlf.py': '#!/usr/bin/env python3\r\n',
  'lost.py': '#!/usr/bin/env python0\n',
  'far.sh': '#!/no/sh\n',
  'bare.py': 'print(1)\n',
  'x.lz4': '',
};

function streaming(args, files = {}) {
  const cwd = jobFolder({ ...FILES, ...files });
  return { cwd, ...shell(`"$M" streaming ${args} -output out`, { cwd }) };
}

test("parts follow Hadoop's hash, and counters are printed as Hadoop prints them", () => {
  const { cwd, stdout, stderr } = succeeded(
    streaming('-files words.py,sum.py -input text -mapper words.py -reducer sum.py -numReduceTasks 3'),
  );
  assert.deepEqual(filesIn(join(cwd, 'out')), {
    _SUCCESS: '',
    'part-00000': 'mapreduce\t1\n',
    'part-00001': '',
    'part-00002': 'a\t2\nhello\t1\n',
  });
  assert.ok(countersIn(stderr, 'Map-Reduce Framework').includes('Map output records=4'));
  assert.equal(stdout, '');
  assert.doesNotMatch(stderr, /warning/);
  assert.equal(statSync(join(cwd, 'words.py')).mode & 0o111, 0, "the user's file is left as it was");
});

for (const [args, warning] of [
  ['-input text -mapper cat -D mapreduce.job.reduces=2', /takes -D only before/],
  ["-input text -mapper 'python3 words.py'", /words\.py is not shipped, so the cluster won't find it/],
  ['-input text -mapper ./words.py', /words\.py is not shipped/],
  ['-D stream.num.reduce.output.fields=2 -input text -mapper cat', /stream\.num\.reduce\.output\.fields has no effect/],
  ['-D mapred.text.key.comparator.options=-n -input text -mapper cat', /keycomparator\.options has no effect/],
  ['-files words.py -files sum.py -input text -mapper cat', /only the first counts/],
  ["-input text -mapper cat -cmdenv 'A=b c'", /ends a value at its first space/],
  ['-input text -mapper cat -file words.py', /-file is deprecated/],
]) {
  test(`${args} runs, with a warning`, () => assert.match(succeeded(streaming(args)).stderr, warning));
}

for (const [args, message] of [
  ['-mapper crlf.py', /ends in CRLF/],
  ['-mapper lost.py', /the interpreter python0.* is not installed/],
  ['-mapper ./far.sh', /the interpreter \/no\/sh/],
  ["-mapper 'python0 words.py'", /there is no program python0/],
  ['-mapper bare.py', /has no #! line/],
  ["-mapper 'cat | sort'", /no shell reads this command/],
  ["-mapper 'python3 words.py|sort'", /no shell reads this command/],
  ["-mapper 'cat 2>/dev/null'", /no shell reads this command, so 2>/],
  ['-mapper python3 words.py', /"words\.py" is not an option.*one pair of quotes/],
  ['-mapper com.example.MyMapper', /-mapper com\.example\.MyMapper needs a JVM/],
  ['-mapper cat -io typedbytes', /typedbytes needs a JVM/],
  ['-mapper cat -inputformat SequenceFileInputFormat', /SequenceFileInputFormat needs a JVM/],
  ['-mapper cat -partitioner my.Partitioner', /my\.Partitioner needs a JVM/],
  ['-mapper cat -jobconf mapred.output.value.groupfn.class=my.Grouping', /my\.Grouping needs a JVM/],
  ['-mapper cat -numReduceTasks two', /whole number/],
  ['x.lz4 -mapper cat', /lz4 codec/],
]) {
  test(`${args} is explained before anything runs`, () => {
    const { code, stderr, cwd } = streaming(`-input text ${args}`);
    assert.equal(code, 1);
    assert.match(stderr, message);
    assert.match(stderr, /Streaming Command Failed!\n$/);
    assert.doesNotMatch(stderr, /task 0|^\s+at /m);
    assert.ok(!readdirSync(cwd).some((name) => /^(out|\.millrace)/.test(name)));
  });
}

test('a bar may still be an argument', () => {
  const { cwd } = succeeded(streaming(`-input text -mapper "tr ' ' |" -reducer NONE`));
  assert.equal(filesIn(join(cwd, 'out'))['part-00000'], 'a|hello|a\t\nmapreduce\t\n');
  for (const mapper of ['cut -d | -f 1', 'grep -E a|cat', 'tr a >', 'awk -F| NF>0'])
    succeeded(streaming(`-input text -mapper '${mapper}'`));
});

test('a failed job shows its stderr and leaves no output; an existing output gives 5', () => {
  const { code, stderr, cwd } = streaming(`-input text -mapper "sh -c 'echo broken >&2; exit 2'"`);
  assert.equal(code, 1);
  assert.match(stderr, /map task 0: exited with code 2, on the last of 4 attempts.*broken/s);
  assert.ok(!existsSync(join(cwd, 'out')));
  assert.equal(streaming('-input text -mapper cat', { 'out/part-00000': '' }).code, 5);
  succeeded(streaming('-input text -mapper cat --overwrite', { 'out/part-00000': '' }));
});

test('silence is timed out, and lines on stderr are progress', () => {
  const timed = (script) =>
    streaming(`-D mapreduce.task.timeout=1500 -D mapred.map.max.attempts=1 -input text -mapper "sh -c '${script}'"`);
  assert.match(timed('sleep 600').stderr, /timed out after 1\.5 s/);
  succeeded(timed('for n in 1 2 3 4 5 6 7 8; do sleep 0.3; echo reporter:status:busy >&2; done'));
});

test('damaged input and too many counters fail the job', () => {
  const bzip2 = shell('seq 9999 | bzip2').bytes;
  for (const bytes of [bzip2.subarray(0, 999), bzip2.subarray(0, -4), 'plain']) {
    assert.match(
      streaming('-input a.bz2 -mapper cat', { 'a.bz2': bytes }).stderr,
      /a\.bz2, near line \d+: the bzip2 data is (damaged|cut short)/,
    );
  }
  const { code, stderr } = streaming('-input text -mapper ./many.sh', {
    'many.sh': 'seq -f reporter:counter:G,%g,1 121 >&2',
  });
  assert.deepEqual([code, /121 counters/.test(stderr)], [1, true]);
});

test('-help and --help exit with 0', () => {
  for (const args of ['streaming -help', 'check --help']) assert.match(succeeded(millrace(args)).stdout, /-mapper/);
});
