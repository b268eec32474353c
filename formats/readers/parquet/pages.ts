// The pages of one column in one row group. A page is read only when its content is asked for.
import { crc32 } from 'node:zlib';
import type { ColumnMetaData } from 'hyparquet';
import { Encodings } from 'hyparquet/src/constants.js';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { BadText } from '../../../lib/errors.ts';
import { formatCount, formatSize, GIB, KIB, MIB } from '../../../lib/units.ts';
import type { StoredFile } from '../../input/format.ts';
import { unpack } from './codecs.ts';
import { damaged, REWRITE } from './faults.ts';

export const LARGEST_PAGE_BYTES = GIB;
const MOST_PAGE_VALUES = 50_000_000;
/** A header may quote the page's least and greatest text. */
const LARGEST_HEADER_BYTES = 16 * MIB;
const [DATA, DICTIONARY, DATA_V2] = [0, 2, 3];

export interface Page {
  isDictionary: boolean;
  /** Nulls count too. */
  count: number;
  encoding: string;
  /** In the first version of a page, the levels lie in front of the values. */
  content(): { values: Buffer; repetitions?: Buffer; definitions?: Buffer };
}

export function viewOf(bytes: ArrayBufferView): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function pageTooLarge(): BadText {
  const limits = `${formatSize(LARGEST_PAGE_BYTES)} or ${formatCount(MOST_PAGE_VALUES)} values`;
  return new BadText(`a page of the Parquet file has more than ${limits}. ${REWRITE}`);
}

function readHeader(file: StoredFile, position: number) {
  for (let length = KIB; ; length *= 4) {
    const reader = { view: viewOf(file.read(position, length)), offset: 0 };
    try {
      return { header: deserializeTCompactProtocol(reader), start: position + reader.offset };
    } catch (error) {
      if (reader.view.byteLength < length || length >= LARGEST_HEADER_BYTES) throw error;
    }
  }
}

export function* pagesOf(file: StoredFile, chunk: ColumnMetaData): Generator<Page> {
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number).filter((offset) => offset > 0);
  let position = Math.min(...offsets);
  for (let unread = Number(chunk.num_values); unread > 0; ) {
    if (position >= file.size) throw damaged('a page lies past its end');
    // The numbers of the fields are those of PageHeader in parquet.thrift.
    const { header, start } = readHeader(file, position);
    const { field_1: kind, field_2: size, field_3: packedSize, field_4: checksum } = header;
    if (!(size >= 0 && packedSize >= 0 && start + packedSize <= file.size)) throw damaged('a page has the wrong size');
    position = start + packedSize;
    if (kind !== DATA && kind !== DICTIONARY && kind !== DATA_V2) continue;
    const details = header.field_5 ?? header.field_7 ?? header.field_8;
    const count = details.field_1;
    if (!(count >= 0 && (kind === DICTIONARY || count <= unread))) throw damaged('a page has too many values');
    if (Math.max(size, packedSize) > LARGEST_PAGE_BYTES || count > MOST_PAGE_VALUES) throw pageTooLarge();
    if (kind !== DICTIONARY) unread -= count;
    yield {
      isDictionary: kind === DICTIONARY,
      count,
      encoding: Encodings[kind === DATA_V2 ? details.field_4 : details.field_2],
      content() {
        const bytes = file.read(start, packedSize);
        if (checksum !== undefined && crc32(bytes) !== checksum >>> 0) throw damaged('a page fails its checksum');
        if (kind !== DATA_V2) return { values: unpack(chunk.codec, bytes, size) };
        const { field_5: definitionBytes, field_6: repetitionBytes, field_7: isPacked = true } = details;
        const levelBytes = repetitionBytes + definitionBytes;
        return {
          repetitions: bytes.subarray(0, repetitionBytes),
          definitions: bytes.subarray(repetitionBytes, levelBytes),
          values: unpack(isPacked ? chunk.codec : 'UNCOMPRESSED', bytes.subarray(levelBytes), size - levelBytes),
        };
      },
    };
  }
}
