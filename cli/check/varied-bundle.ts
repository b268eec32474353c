// A stand-in for a job's bundle, which loads the real one as a trial wants it.
import type { Bundle } from '../../engine/standalone/run.ts';
import type { Variation } from './trials.ts';

export function variedBundleSource(bundlePath: string, variation: Variation): string {
  return `module.exports = (${variedBundle})(${JSON.stringify(bundlePath)}, ${JSON.stringify(variation)});\n`;
}

/** Workers get this function as text, so it can use nothing else of this file. */
function variedBundle(path: string, { loadsAnew, clockShiftMs = 0 }: Variation): Pick<Bundle, 'open'> {
  const now = () => Date.now() + clockShiftMs;
  const shiftedDate = new Proxy(Date, {
    apply: () => new Date(now()).toString(),
    construct: (target, args, subclass) => Reflect.construct(target, args.length > 0 ? args : [now()], subclass),
    get: (target, name) => (name === 'now' ? now : Reflect.get(target, name)),
  });
  const scope = {
    require: process.getBuiltinModule('node:module').createRequire(path),
    __filename: path,
    __dirname: process.getBuiltinModule('node:path').dirname(path),
    Date: clockShiftMs ? shiftedDate : Date,
  };
  const source = process.getBuiltinModule('node:fs').readFileSync(path, 'utf8').replace(/^#!/, '//');
  const evaluate = process
    .getBuiltinModule('node:vm')
    .compileFunction(source, ['module', ...Object.keys(scope)], { filename: path });
  let loaded: { exports?: Bundle } = {};
  return {
    open(args) {
      if (loadsAnew || !loaded.exports) {
        loaded = {};
        evaluate(loaded, ...Object.values(scope));
      }
      return (loaded.exports as Bundle).open(args);
    },
  };
}
