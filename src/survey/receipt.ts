// What a cache keeps beside a compiled file, to tell later whether it still holds.
import path from 'node:path';
import type { Survey } from '.';
import { attempt } from '../errors';
import { homeOf } from '../project/home';
import { optionsOf } from '../options';
import { type Kind, kindOf, type Reads } from '../disk';
import { emptyReads } from '../disk/dependencies';
import { withSlashes } from '../disk/paths';

/** JSON with no absolute path, so that it can travel in a shared cache. */
export interface Receipt {
  readonly digest: string;
  /** The digest proves nothing. */
  readonly unsure?: boolean;
  /** For a source with no wildcard: what made its imports ordinary, such as a folder's index file. */
  readonly probes?: Readonly<Record<string, Kind>>;
  /** Likewise: the package.json whose options did, and what those were. */
  readonly home?: readonly [file: string, options: string];
}

/** Gives `undefined` where no change on disk could matter. */
export function receiptOf({ digest, syntaxError, reads, home: file }: Survey, root: string): Receipt | undefined {
  if (digest !== '') return { digest, unsure: syntaxError === undefined ? undefined : true };
  const from = (target: string): string => withSlashes(path.relative(root, target));
  const home =
    file === undefined || file.includes('node_modules') ? undefined : ([from(file), optionsIn(file)] as const);
  if (reads.probes.size === 0 && !home) return undefined;
  return { digest, home, probes: Object.fromEntries([...reads.probes].map((it) => [from(it), kindOf(it)])) };
}

const optionsIn = (manifest: string): string => attempt(() => homeOf(manifest))?.text ?? '';

/** Checks a receipt, and gives what it rests on now, or `undefined` if it no longer holds. */
export function redeem(
  { digest, probes, home }: Receipt,
  root: string,
  look: () => Survey | undefined,
): Reads | undefined {
  const known = Object.entries(probes ?? {}).map(([relative, kind]) => [path.resolve(root, relative), kind] as const);
  const files = home ? [path.resolve(root, home[0])] : [];
  if (
    probes &&
    known.every(([target, kind]) => kindOf(target) === kind) &&
    files.every((it) => optionsIn(it) === home?.[1])
  ) {
    return { ...emptyReads(), files: new Set(files), probes: new Set(known.map(([target]) => target)) };
  }
  const now = look();
  return now?.digest === digest ? now.reads : undefined;
}

/** Whether a probe is a plain `./utils` that utils.js answers, which isn't worth a watcher of its own. */
export function isAnsweredByFile(probe: string): boolean {
  return (
    kindOf(probe) === 'missing' && [...optionsOf({}).exts, 'json'].some((ext) => kindOf(`${probe}.${ext}`) === 'file')
  );
}
