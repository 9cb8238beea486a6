import fs from 'node:fs';

/** Some file systems keep times this coarsely, so a second write may leave a young file's times as they were. */
const COARSE_MS = 2000;
const FINE_MS = 30;
const MAX_BYTES = 128 * 2 ** 20;
const OVERHEAD = 500;

interface Kept<Value> {
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly value: Value;
}

/** Remembers what was made of each file or folder, for as long as its size and times stay the same. */
export class Memo<Value> {
  private readonly kept = new Map<string, Kept<Value>>();
  private bytes = 0;

  constructor(
    private readonly make: (file: string, size: number) => Value,
    private readonly kind: 'isFile' | 'isDirectory' = 'isFile',
  ) {}

  /** Gives `undefined` for what isn't there, or is of the other kind. */
  get(file: string): Value | undefined {
    let stats: fs.Stats | undefined;
    try {
      stats = fs.statSync(file, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
    if (!stats?.[this.kind]()) return undefined;
    const { size, mtimeMs, ctimeMs } = stats;
    const known = this.kept.get(file);
    if (known?.size === size && known.mtimeMs === mtimeMs && known.ctimeMs === ctimeMs) return known.value;

    const isSettled = Math.abs(Date.now() - ctimeMs) > (Number.isInteger(ctimeMs) ? COARSE_MS : FINE_MS);
    const value = this.make(file, size);
    if (!isSettled) return value;
    if ((this.bytes += size + OVERHEAD) > MAX_BYTES) {
      this.kept.clear();
      this.bytes = 0;
    }
    this.kept.set(file, { size, mtimeMs, ctimeMs, value });
    return value;
  }
}
