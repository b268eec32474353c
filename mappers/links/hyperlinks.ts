import { LINK_LINES, LINK_MARK } from '../../formats/links/lines.ts';
import { linkOptions } from '../../formats/links/options.ts';
import { readLinks } from '../../formats/links/read.ts';
import { pathsOf } from '../../formats/links/site.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: 'Finds the links in HTML and Markdown files, and the paths by which links may name each file.',
  reads: 'whole files',
  writes: LINK_LINES,
  options: linkOptions,

  async map(task, options) {
    const { out, reporter } = task;
    for await (const piece of task.pieces) {
      const { id } = piece.file;
      const isPage = await readLinks(piece, task, options, (path) => out.text(path).text(LINK_MARK).text(id).endLine());
      reporter.count(isPage ? 'pages' : 'files that are not pages');
      if (isPage && /^[#%]/.test(id))
        reporter.warn(`pagerank takes a line that starts with ${id[0]} for a comment. For it, pass --format jsonl`);
      for (const [path, order] of pathsOf(id, isPage)) {
        out.text(path).count(order);
        if (isPage) out.text(id);
        out.endLine();
      }
    }
  },
});
