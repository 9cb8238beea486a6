// Bytes → text.
import { TextDecoder } from 'node:util';

interface DecodeOptions {
  /** A Buffer's UTF-16 byte-order mark is heeded. Node, bundlers and git don't do that. */
  readonly mayBeUtf16?: boolean;
  /** An invalid byte throws. Otherwise it becomes U+FFFD. */
  readonly fatal?: boolean;
}

const UTF_16_BY_MARK: Readonly<Record<string, string>> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Reads UTF-8, and drops the byte-order mark. A string may still have its mark, as one from `readFileSync` does. */
export function decode(
  source: string | ArrayBuffer | NodeJS.TypedArray,
  { mayBeUtf16, fatal }: DecodeOptions = {},
): string {
  if (typeof source === 'string') return source.replace(/^\ufeff/, '');
  const mark = mayBeUtf16 && Buffer.isBuffer(source) ? source.toString('hex', 0, 2) : '';
  return new TextDecoder(UTF_16_BY_MARK[mark], { fatal }).decode(source);
}
