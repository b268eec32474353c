import { decoderOf } from './codecs/feed.ts';
import { unpackFrames } from './zstd/frames.ts';

export default decoderOf(unpackFrames);
