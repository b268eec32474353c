// Runs PDF.js on a file, within limits, and turns its failures into refusals.
import { getDocument, type PDFDocumentProxy, VerbosityLevel } from 'unpdf/pdfjs';
import { EXIT_BAD_INPUT, exitCodeOf, InputError } from '../../../lib/errors.ts';
import { formatCount, formatSize, KIB, MIB } from '../../../lib/units.ts';
import type { StoredFile } from '../../input/format.ts';
import type { Piece } from './lines.ts';
import { complaints, MAX_STREAM_BYTES, STREAM_TOO_LARGE } from './surroundings.ts';

/** The file is held in memory. */
const MAX_FILE_BYTES = 512 * MIB;
const MAX_PAGES = 50_000;
const MAX_PIECES_ON_PAGE = 500_000;
const TAIL_BYTES = 64 * KIB;

const BROKEN_STREAM = /Invalid stream|ignoring errors during|ignoring sub-stream/;
const LOST_TEXT = /loadFont|Font .* is not available|ignoring XObject|Unknown command|Unterminated|is not supported/;

const USE_PDFTOTEXT = 'Take its text out with pdftotext, and name that file.';

export interface Page {
  pieces: Piece[];
  /** The library passed over a font or a part of the page. */
  isIncomplete: boolean;
}

/** The library asks this for fonts and character maps, which it would otherwise look for on disk. */
class NoOtherFiles {
  fetch(): Promise<never> {
    return Promise.reject(new Error('not bundled'));
  }
}

function damaged(path: string, cause: string): InputError {
  return new InputError(`${path} is a damaged PDF: ${cause}. Fetch it again, or repair it with qpdf or mutool clean.`);
}

function hasComplaint(pattern: RegExp): boolean {
  return [...complaints].some((complaint) => pattern.test(complaint));
}

async function piecesOn(pdf: PDFDocumentProxy, number: number, path: string): Promise<Piece[]> {
  const page = await pdf.getPage(number);
  const pieces: Piece[] = [];
  const stream = page.streamTextContent().getReader();
  for (let step = await stream.read(); !step.done; step = await stream.read()) {
    for (const piece of step.value.items) pieces.push(piece);
    if (pieces.length > MAX_PIECES_ON_PAGE) {
      const limit = formatCount(MAX_PIECES_ON_PAGE);
      throw new InputError(`${path} has more than ${limit} pieces of text on page ${number}. ${USE_PDFTOTEXT}`);
    }
  }
  page.cleanup();
  return pieces;
}

function refusal(path: string, error: unknown): unknown {
  if (complaints.has(STREAM_TOO_LARGE)) {
    return new InputError(`${path} has a part that unpacks to over ${formatSize(MAX_STREAM_BYTES)}. ${USE_PDFTOTEXT}`);
  }
  if (exitCodeOf(error) === EXIT_BAD_INPUT) return error;
  const { name, message } = error as Error;
  if (name !== 'PasswordException' && !/encryption/i.test(message)) {
    return damaged(path, JSON.stringify(String(message).slice(0, 80).replace(/\.$/, '')));
  }
  return new InputError(
    `${path} is an encrypted PDF. Make an open copy with: qpdf --password=PASSWORD --decrypt FILE COPY`,
  );
}

export async function* pagesOf(file: StoredFile, path: string): AsyncGenerator<Page> {
  if (file.size > MAX_FILE_BYTES) {
    throw new InputError(`${path} is a PDF of more than ${formatSize(MAX_FILE_BYTES)}. ${USE_PDFTOTEXT}`);
  }
  const bytes = file.read(0, file.size);
  const hasEnd = bytes.subarray(-TAIL_BYTES).includes('%%EOF');
  complaints.clear();
  const task = getDocument({
    data: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length),
    verbosity: VerbosityLevel.WARNINGS,
    BinaryDataFactory: NoOtherFiles,
    useWasm: false,
  });
  try {
    const pdf = await task.promise;
    if (pdf.numPages > MAX_PAGES) {
      throw new InputError(`${path} has more than ${formatCount(MAX_PAGES)} pages. ${USE_PDFTOTEXT}`);
    }
    // Told only at the end, so that whoever accepts damage gets all the pages that can be read.
    let fault = !hasEnd && hasComplaint(/Indexing all PDF objects/) ? 'it is cut short' : undefined;
    if (hasComplaint(/invalid \/Pages tree/)) fault ??= 'some of its pages are missing';
    for (let number = 1; number <= pdf.numPages; number++) {
      complaints.clear();
      const pieces = await piecesOn(pdf, number, path);
      if (complaints.has(STREAM_TOO_LARGE)) throw new Error(STREAM_TOO_LARGE);
      if (hasComplaint(BROKEN_STREAM)) fault ??= `page ${number} cannot be read`;
      yield { pieces, isIncomplete: hasComplaint(LOST_TEXT) };
    }
    if (fault) throw damaged(path, fault);
  } catch (error) {
    throw refusal(path, error);
  } finally {
    await task.destroy();
  }
}
