import { damaged } from '../../input/packed-data.ts';
import { Feed } from '../codecs/feed.ts';
import { unpackFrames } from './frames.ts';

/** For data whose unpacked size is known. Throws a DataFault, which names no file, unless it has just that size. */
export function unpackZstd(bytes: Uint8Array, size: number): Uint8Array {
  const feed = new Feed();
  feed.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  feed.end();
  const whole = new Uint8Array(size);
  let length = 0;
  for (const chunk of unpackFrames(feed) as Iterable<Buffer>) {
    if (length + chunk.length > size) throw damaged('wrong length');
    whole.set(chunk, length);
    length += chunk.length;
  }
  if (length < size) throw damaged('wrong length');
  return whole;
}
