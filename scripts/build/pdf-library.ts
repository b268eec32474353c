// PDF.js expects a recent browser of its own. As it is bundled, it is fitted to Node 20 and to a shared process.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'esbuild';

const SURROUNDINGS = fileURLToPath(new URL('../../formats/readers/pdf/surroundings.ts', import.meta.url));
const OWN_NAMES = 'checkStreamSize, console, DecompressionStream, DOMMatrix, globalThis, Iterator, navigator';

const CHANGES: [from: RegExp, to: string][] = [
  // Node 20's iterators have no such methods.
  [/(?<![\w$#.])([\w$#.]+\.(?:keys|values)\(\))\.(find|join|some)\(/g, ' [...$1].$2('],
  // Every packed stream grows through this method.
  [/ensureBuffer\((\w+)\)\{(?=let)/g, '$&checkStreamSize($1);'],
  // Where a font says nothing of its characters, the library would pass off the numbers of its glyphs as text.
  [/new \w+\(e\.firstChar,e\.lastChar\)/g, 'Object.assign($&,{isUnknown:!0})'],
  [
    /this\.toUnicode\.get\((\w+)\)\|\|\1;/g,
    'this.toUnicode.isUnknown?65533:this.toUnicode.get($1)||(this.composite?65533:$1);',
  ],
];

export const fitPdfLibrary: Plugin = {
  name: 'fit-pdf-library',
  setup(builder) {
    // These only decode images.
    builder.onResolve({ filter: /^\.\/pdfjs-(jbig2|openjpeg)/ }, () => ({ external: true }));
    builder.onLoad({ filter: /unpdf\/dist\/pdfjs\.mjs$/ }, ({ path }) => {
      let source = readFileSync(path, 'utf8');
      for (const [from, to] of CHANGES) {
        if (source.search(from) < 0) throw new Error(`${path} no longer has ${from}`);
        source = source.replace(from, to);
      }
      return { contents: `import { ${OWN_NAMES} } from ${JSON.stringify(SURROUNDINGS)};${source}` };
    });
  },
};
