// Bytes → text.
import { TextDecoder } from 'node:util';

interface DecodeOptions {
  /** A byte-order mark of UTF-16 is heeded. Node, bundlers and git don't do that. */
  readonly mayBeUtf16?: boolean;
  /** An invalid byte throws. Otherwise it becomes U+FFFD. */
  readonly fatal?: boolean;
}

const UTF_16_BY_MARK: Readonly<Record<string, string>> = { '255,254': 'utf-16le', '254,255': 'utf-16be' };

/** Reads UTF-8, and drops the byte-order mark. A string may still have its mark, as one from `readFileSync` does. */
export function decode(source: string | Uint8Array, { mayBeUtf16, fatal }: DecodeOptions = {}): string {
  if (typeof source === 'string') return source.replace(/^\ufeff/, '');
  const encoding = mayBeUtf16 ? UTF_16_BY_MARK[source.subarray(0, 2).join()] : undefined;
  return new TextDecoder(encoding, { fatal }).decode(source);
}
