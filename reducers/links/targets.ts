import { LINK_LINES, LINK_MARK } from '../../formats/links/lines.ts';
import { deadOption } from '../../formats/links/options.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Gives each link the page that answers to its path, and drops the links from a page to itself.',
  reads: `${LINK_LINES}; sorted`,
  writes: 'source TAB target',
  options: deadOption,

  reduce:
    ({ out, reporter }, { dead }) =>
    (values) => {
      /** Empty for a file that is no page. */
      let target: string | undefined;
      while (values.next()) {
        const isLink = values.field().toString() === LINK_MARK;
        const id = values.rest().toString();
        if (!isLink) target ??= id;
        else if (target === undefined) {
          reporter.count('dead links');
          if (dead) out.escaped(id).field(values.key).endLine();
        } else if (target === '') reporter.count('links to files that are not pages');
        else if (target !== id && !dead) out.escaped(id).escaped(target).endLine();
      }
    },
});
