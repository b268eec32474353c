// `index --update` and `--add`: which files are read, and which documents stay.
import { type SourceFile, sortedById } from '../../engine/inputs.ts';
import type { FormName } from '../../formats/documents/form.ts';
import { formatCount, plural } from '../../lib/units.ts';
import type { JobInput } from '../../pipelines/job.ts';
import { fullPathOf, planIndex, rootOf } from '../../pipelines/search-index.ts';
import { readersOf } from '../../pipelines/survey.ts';
import { documentsIn, type Holding, holdingsOf, inInputOrder, withoutIdsOf } from '../../search/build/holdings.ts';
import { stampOf } from '../../search/build/listing.ts';
import { describeIndex } from '../../search/build/writer.ts';
import { Format2 } from '../../search/store/format-2.ts';
import { Numbering } from '../../search/store/numbering.ts';
import { readSources, type SourceReading, type Sources, unknownSources } from '../../search/store/sources.ts';
import type { Progress } from '../terminal/progress.ts';
import {
  areAlike,
  formOf,
  idKindOf,
  isSameReading,
  isTable,
  optionsFrom,
  overlaid,
  type Typed,
} from './continuation.ts';
import type { Revision } from './revision.ts';

type Input = Omit<JobInput, 'files'> & { files: SourceFile[] };

/** Each way of updating returns what it wrote, in words, or nothing if the index was as it should be. */
export class Update {
  private readonly stored: Sources;
  private readonly held: Holding[];

  constructor(
    private readonly revision: Revision,
    private readonly given: Typed,
    private readonly input: Input,
    private readonly progress: Progress,
  ) {
    const { contents, folder } = revision.index;
    const isFormat2 = contents instanceof Format2;
    this.stored = isFormat2 ? readSources(folder, contents.manifest) : unknownSources(0);
    this.held = isFormat2 ? holdingsOf(this.stored.files, contents.numbering) : [];
  }

  /** Makes the index what a build of the input would be. */
  async align(): Promise<string | undefined> {
    const { stored, held, input, revision, progress } = this;
    const { reading } = stored;
    if (!reading) return this.readAll(this.given, 'the index does not know how its sources were read');
    const given = overlaid(reading.given, this.given, reading.chosen.docs);
    const chosen = overlaid(reading.chosen, this.given);
    if (!isSameReading(chosen, reading.chosen)) return this.readAll(given, 'the options for documents have changed');

    const { current: kept, changed } = compare(held, input.files);
    if (changed.length === 0 && kept.length === held.length) return undefined;
    if (input.files.length === 0) return this.commit([], [], { reading, hasRepeats: false });
    if (kept.length === 0) return this.readAll(given);
    if (stored.hasRepeats) return this.readAll(given, 'records with repeated ids were skipped');
    const namesLines = input.files.length > 1;
    if (namesLines !== reading.namesLines && idKindOf(chosen) === 'numbers') {
      return this.readAll(given, 'ids name their file only when there are several');
    }
    const docs = given.docs ?? (await this.formNow(given, chosen.docs, changed));
    if (!areAlike(docs, chosen.docs)) return this.readAll(given, `it now calls for --docs ${docs}`);

    const added = await this.read({ ...chosen, docs }, changed, namesLines);
    if (idKindOf(chosen) === 'own' && !chosen['allow-repeated-ids']) {
      const rest = withoutIdsOf(revision.draft, kept, added.holdings, revision.memoryBytes);
      // Only a pass over all input can name the lines of a repeated id, or keep the first.
      if (documentsIn(rest) < documentsIn(kept)) return this.readAll(given, 'an id is used in two files');
    }
    progress.note(`read ${formatCount(changed.length)} of ${plural(input.files.length, 'file')}`);
    const latest = { given, chosen: { ...chosen, docs }, namesLines, root: rootOf(input.files) };
    return this.commit(kept, added.holdings, { reading: latest, hasRepeats: added.hasRepeats });
  }

  /** Adds the input's documents, in place of any that have their ids. */
  async add(): Promise<string | undefined> {
    const { stored, revision, progress } = this;
    const before = stored.reading?.chosen ?? { docs: this.guessedForm() };
    const isReadAlike = isSameReading(overlaid(before, this.given), before);
    const { changed } = compare(isReadAlike ? this.held : [], this.underIndexRoot());
    if (changed.length === 0) return undefined;
    const typed = overlaid(before, { docs: await this.formToAdd(before.docs, changed), ...this.given });

    let held = revision.index.contents instanceof Format2 ? this.held : [await upgraded(revision)];
    const namesLines = stored.reading?.namesLines || new Set([...held, ...changed].map(({ id }) => id)).size > 1;
    const added = await this.read(typed, changed, namesLines);
    if (namesLines && stored.reading?.namesLines === false && idKindOf(before) === 'numbers' && held.length > 0) {
      progress.note('the index now has several files, so its ids start with their names');
      held = await revision.nameLines(held);
    }
    const changedIds = new Set(changed.map(({ id }) => id));
    const kept = withoutIdsOf(revision.draft, held, added.holdings, revision.memoryBytes)
      .map((holding) => (changedIds.has(holding.id) ? { ...holding, stamp: '' } : holding))
      .filter(({ runs, stamp }) => runs.length > 0 || stamp !== '');
    const isNumbered = idKindOf(added.reading?.chosen ?? {}) === 'numbers';
    if (isNumbered && changed.some(({ isStream }) => isStream) && documentsIn(kept) < documentsIn(held)) {
      progress.warn(
        'a pipe numbers its documents from 0 each time, so they replace earlier ones. Give records with ids',
      );
    }
    const reading = held.length > 0 ? stored.reading && { ...stored.reading, namesLines } : added.reading;
    // What was read in another way is not what --update would make of it.
    const isAsBuilt = isReadAlike && areAlike(typed.docs, before.docs);
    const holdings = added.holdings.map((holding) => (isAsBuilt ? holding : { ...holding, stamp: '' }));
    return this.commit(kept, holdings, { reading, hasRepeats: stored.hasRepeats || added.hasRepeats });
  }

  private async readAll(given: Typed, reason?: string): Promise<string> {
    const { files } = this.input;
    if (reason) this.progress.note(`reading all of the input, since ${reason}`);
    const { holdings, reading, hasRepeats } = await this.read(given, files, files.length > 1);
    return this.commit([], holdings, { reading, hasRepeats });
  }

  /** The files that have not changed are judged by their names, and looked into only if that raises a doubt. */
  private async formNow(given: Typed, before: unknown, changed: SourceFile[]): Promise<FormName> {
    const { input } = this;
    const ids = new Set(changed.map(({ id }) => id));
    const likely = await formOf(given, { ...input, open: (file) => (ids.has(file.id) ? input.open(file) : undefined) });
    return likely === before ? likely : formOf(given, input);
  }

  /** Records are added as records, and anything else as the index's own files were. */
  private async formToAdd(before: unknown, files: SourceFile[]): Promise<unknown> {
    const { given, stored, input } = this;
    const named = given.docs ?? stored.reading?.given.docs;
    if (named) return named;
    const found = await formOf(overlaid(stored.reading?.given ?? {}, given), { ...input, files });
    return before === undefined || isTable(found) || isTable(before) ? found : before;
  }

  /** An index that has no list of its sources was made of whole files, unless its ids are numbered. */
  private guessedForm(): FormName | undefined {
    const { index } = this.revision;
    return index.manifest.documents > 0 && !/(^|:)\d+$/.test(index.id(0)) ? 'files' : undefined;
  }

  /** A file in the folder that the index was built from gets the id that a build would give it. */
  private underIndexRoot(): SourceFile[] {
    const root = this.stored.reading?.root;
    const isInside = (file: SourceFile) => root && !file.isStream && !file.archive && fullPathOf(file).startsWith(root);
    const named = this.input.files.map((file) => ({
      ...file,
      id: isInside(file) ? fullPathOf(file).slice(root?.length) : file.id,
    }));
    return sortedById(named);
  }

  private async read(typed: Typed, files: SourceFile[], namesLines: boolean) {
    const { revision, input, progress } = this;
    if (files.length === 0) return { holdings: [], hasRepeats: false, reading: undefined as SourceReading | undefined };
    const { analyzer } = revision.index.manifest;
    const options = optionsFrom(typed, analyzer);
    const pipeline = await planIndex(options, { ...input, files }, progress, { analyzer, namesLines });
    if (!input.isLocal) pipeline.readers = await readersOf({ ...input, files }, pipeline.reading);
    const { run, sources } = await revision.build(pipeline, files);
    return { ...sources, holdings: holdingsOf(sources.files, Numbering.of([run])) };
  }

  private async commit(kept: Holding[], added: Holding[], sources: Omit<Sources, 'files'>): Promise<string> {
    const { revision, progress } = this;
    const [stayed, arrived] = [documentsIn(kept), documentsIn(added)];
    const gone = revision.index.manifest.documents - stayed;
    progress.note(
      `${plural(stayed, 'document')} kept, ${formatCount(gone)} removed or replaced, ${formatCount(arrived)} new`,
    );
    return describeIndex(await revision.commit(inInputOrder([...kept, ...added]), sources));
  }
}

/** The holdings whose files are as they were, and the other files, numbered anew. */
function compare(held: Holding[], files: SourceFile[]): { current: Holding[]; changed: SourceFile[] } {
  const stamps = new Map(files.map((file) => [file.id, stampOf(file)]));
  const current = held.filter(({ id, stamp }) => stamp !== '' && stamps.get(id) === stamp);
  const ids = new Set(current.map(({ id }) => id));
  return { current, changed: files.filter(({ id }) => !ids.has(id)).map((file, index) => ({ ...file, index })) };
}

/** All documents of a format 1 index, which does not know their sources. */
export async function upgraded(revision: Revision): Promise<Holding> {
  return { id: '', stamp: '', runs: [await revision.reindexAll()] };
}
