import fs from 'node:fs';

/** Some file systems keep times this coarsely, so a second write may leave a young file's times as they were. */
const COARSE_MS = 2000;
const FINE_MS = 30;
const MAX_BYTES = 128 * 2 ** 20;
const OVERHEAD = 500;

interface Kept<Value> {
  readonly ino: number;
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  /** The file was old enough for any later write to change its times. */
  readonly isSettled: boolean;
  readonly value: Value;
}

/** Remembers what was made of each file or folder, for as long as its size and times stay the same. */
export class Memo<Value> {
  private readonly kept = new Map<string, Kept<Value>>();
  private bytes = 0;

  constructor(private readonly kind: 'isFile' | 'isDirectory') {}

  /** Gives `undefined` for what isn't there, or is of the other kind. `make` may return the value from before. */
  get(
    file: string,
    make: (file: string, size: number, before: Value | undefined) => Value,
    isReusable: (value: Value) => boolean = () => true,
  ): Value | undefined {
    let stats: fs.Stats | undefined;
    try {
      stats = fs.statSync(file, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
    if (!stats?.[this.kind]()) return this.forget(file);
    const { ino, size, mtimeMs, ctimeMs } = stats;
    const known = this.kept.get(file);
    const isSame = known?.ino === ino && known.size === size && known.mtimeMs === mtimeMs && known.ctimeMs === ctimeMs;
    if (isSame && known.isSettled && isReusable(known.value)) return known.value;

    const isSettled = Math.abs(Date.now() - ctimeMs) > (Number.isInteger(ctimeMs) ? COARSE_MS : FINE_MS);
    const value = make(file, size, known?.value);
    this.forget(file);
    if ((this.bytes += size + OVERHEAD) > MAX_BYTES) {
      this.kept.clear();
      this.bytes = size + OVERHEAD;
    }
    this.kept.set(file, { ino, size, mtimeMs, ctimeMs, isSettled, value });
    return value;
  }

  private forget(file: string): undefined {
    const known = this.kept.get(file);
    if (known) this.bytes -= known.size + OVERHEAD;
    this.kept.delete(file);
  }
}
