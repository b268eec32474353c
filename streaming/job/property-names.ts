// What Hadoop's property names mean here.

/** By current name. */
export const DEPRECATED_NAMES: Record<string, string> = {
  'fs.defaultFS': 'fs.default.name',
  'mapreduce.input.fileinputformat.input.dir.recursive': 'mapred.input.dir.recursive',
  'mapreduce.input.fileinputformat.split.maxsize': 'mapred.max.split.size',
  'mapreduce.input.fileinputformat.split.minsize': 'mapred.min.split.size',
  'mapreduce.input.keyvaluelinerecordreader.key.value.separator': 'key.value.separator.in.input.line',
  'mapreduce.input.lineinputformat.linespermap': 'mapred.line.input.format.linespermap',
  'mapreduce.input.linerecordreader.line.maxlength': 'mapred.linerecordreader.maxlength',
  'mapreduce.job.id': 'mapred.job.id',
  'mapreduce.job.maps': 'mapred.map.tasks',
  'mapreduce.job.name': 'mapred.job.name',
  'mapreduce.job.output.group.comparator.class': 'mapred.output.value.groupfn.class',
  'mapreduce.job.output.key.class': 'mapred.output.key.class',
  'mapreduce.job.output.key.comparator.class': 'mapred.output.key.comparator.class',
  'mapreduce.job.output.value.class': 'mapred.output.value.class',
  'mapreduce.job.reduces': 'mapred.reduce.tasks',
  'mapreduce.map.input.file': 'map.input.file',
  'mapreduce.map.input.length': 'map.input.length',
  'mapreduce.map.input.start': 'map.input.start',
  'mapreduce.map.maxattempts': 'mapred.map.max.attempts',
  'mapreduce.map.output.key.class': 'mapred.mapoutput.key.class',
  'mapreduce.map.output.key.field.separator': 'map.output.key.field.separator',
  'mapreduce.map.output.value.class': 'mapred.mapoutput.value.class',
  'mapreduce.output.fileoutputformat.compress': 'mapred.output.compress',
  'mapreduce.output.fileoutputformat.compress.codec': 'mapred.output.compression.codec',
  'mapreduce.output.fileoutputformat.outputdir': 'mapred.output.dir',
  'mapreduce.output.textoutputformat.separator': 'mapred.textoutputformat.separator',
  'mapreduce.partition.keycomparator.options': 'mapred.text.key.comparator.options',
  'mapreduce.partition.keypartitioner.options': 'mapred.text.key.partitioner.options',
  'mapreduce.reduce.maxattempts': 'mapred.reduce.max.attempts',
  'mapreduce.task.attempt.id': 'mapred.task.id',
  'mapreduce.task.id': 'mapred.tip.id',
  'mapreduce.task.ismap': 'mapred.task.is.map',
  'mapreduce.task.output.dir': 'mapred.work.output.dir',
  'mapreduce.task.partition': 'mapred.task.partition',
  'mapreduce.task.timeout': 'mapred.task.timeout',
};

export function withDeprecatedNames(properties: Record<string, string>): Record<string, string> {
  const older = Object.entries(DEPRECATED_NAMES).filter(([name]) => name in properties);
  return { ...Object.fromEntries(older.map(([name, old]) => [old, properties[name]])), ...properties };
}

/** Any other name is the user's own, for the tasks' environment. */
export const HADOOPS_OWN =
  /^(mapreduce|mapred|stream|map|num|io|fs|dfs|textinputformat|aggregate|aggregator|hadoop|yarn)\./;

/** These tune or schedule a job, and leave its result alone. */
export const HARMLESS = new RegExp(
  [
    '^(yarn|dfs|hadoop)\\.',
    '^mapreduce\\.(client|jobhistory|shuffle|reduce\\.shuffle|task\\.io\\.sort|framework|application|cluster)\\.',
    '^io\\.(sort|file)\\.',
    '\\.(memory\\.mb|java\\.opts|cpu\\.vcores|log\\.level|limit|queuename|queue\\.name|priority|tags|ubertask\\.enable)$',
    'speculative|slowstart|spill\\.percent|minspills|algorithm\\.version|compress\\.type|compression\\.type',
    '\\.map\\.output\\.compress|^mapred\\.compress\\.map\\.output$',
    '^mapreduce\\.job\\.name$',
  ].join('|'),
);
