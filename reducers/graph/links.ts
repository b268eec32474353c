import { LinkList } from '../../algorithms/graph/link-list.ts';
import { UNIFORM } from '../../algorithms/graph/mass.ts';
import { linkOptions } from '../../algorithms/graph/options.ts';
import { STATE_LINE, UNSTARTED } from '../../algorithms/graph/state.ts';
import { notInGraph } from '../../formats/graphs/personal.ts';
import { Span } from '../../lib/bytes/span.ts';
import { flag } from '../../lib/options.ts';
import { defineReducer } from '../../lib/task/program.ts';

const LINE_BYTES = 16_000;

export default defineReducer({
  summary: "Gathers each node's links into the state from which PageRank starts.",
  reads: "edges-mapper's lines, sorted",
  writes: STATE_LINE,
  options: { ...linkOptions, personalized: flag('Only favoured nodes share in the random jump') },

  reduce({ out, memoryBytes, reporter }, options) {
    const links = new LinkList(memoryBytes, options);
    const [favoured, to] = [Span.of('favoured'), Span.of('to')];

    return (values) => {
      let share = options.personalized ? 0 : UNIFORM;
      let exists = false;
      links.begin(values.key);
      while (values.next()) {
        const kind = values.field();
        const isFavour = kind.compare(favoured) === 0;
        exists ||= !isFavour;
        if (isFavour) share = values.number();
        else if (kind.compare(to) === 0) links.add(values);
      }
      if (!exists) throw notInGraph(values.key.toString());
      links.end();
      reporter.count('nodes');
      reporter.count('links', links.degree);
      reporter.count('repeated edges counted once', links.repeats);

      for (let part = 0, written = 0; part === 0 || written < links.degree; part++) {
        out.field(values.key).number(UNSTARTED).number(0).number(part).number(share).number(links.degree);
        for (let bytes = 0; bytes < LINE_BYTES && links.next(); bytes += links.target.length + 1, written++) {
          out.field(links.target);
          if (options.weighted) out.number(links.fraction);
        }
        out.endLine();
      }
    };
  },
});
