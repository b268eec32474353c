// What a job that fails a trial relies on, and how to mend it.
import type { FaultName } from './trials.ts';
import type { Fault } from './verdict.ts';

export const FAULTS: Record<FaultName | 'keys', Fault> = {
  chance: {
    assumption: 'The job relies on chance, the clock or task ids: two equal runs differ. A cluster repeats tasks.',
    fix: "Seed random numbers, leave times out, and sort before printing a set or a hash table's keys.",
  },
  files: {
    assumption:
      'The job relies on a file that is not shipped. A task on a cluster has only what -files and -archives name.',
    fix: "Add the file to -files. Each shipped file lies in a folder of its own, so import a module from the working folder (sys.path.insert(0, '.')), or ship a whole folder.",
  },
  mapper: {
    assumption:
      'The mapper keeps state across lines, and relies on seeing a whole file. A cluster cuts files into splits.',
    fix: "Make each line's output depend on that line alone: know a header by its text, and leave running totals and repeats to the reducer. Or keep files whole with -D mapreduce.input.fileinputformat.split.minsize.",
  },
  order: {
    assumption: "The job relies on the order of a key's values. Hadoop sorts keys only.",
    fix: 'Sort the values in the reducer, or move the field into the key: -D stream.num.map.output.key.fields=2 -D mapreduce.partition.keypartitioner.options=-k1,1 -partitioner org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner.',
  },
  reducer: {
    assumption:
      'The reducer relies on seeing all keys, as a global total or ranking does. Each of several reducers sees only some.',
    fix: 'Compute the global figure in a job of its own, or ask for one reducer with -numReduceTasks 1. If a group spans several keys, partition by its fields with KeyFieldBasedPartitioner.',
  },
  combiner: {
    assumption:
      'The job relies on how often the combiner runs. Hadoop runs it 0, 1 or many times, on any part of the values.',
    fix: 'A combiner must write what the mapper writes, and be right on its own output. For an average, pass on the sum and the count, and divide only in the reducer. Or leave -combiner out.',
  },
  keys: {
    assumption: 'The combiner changes keys. Hadoop may skip it, and neither sorts nor partitions its output again.',
    fix: "Write each key as it came, and change keys in the mapper or the reducer. For keys of several fields, also set stream.num.reduce.output.key.fields, which cuts the combiner's lines.",
  },
};
