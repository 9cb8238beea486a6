// What a cache keeps beside a compiled file, to tell later whether it still holds.
import path from 'node:path';
import type { Survey } from '.';
import { optionsOf } from '../options';
import { type Kind, kindOf, type Reads } from '../disk';
import { withSlashes } from '../disk/paths';

/** JSON with no absolute path, so that it can travel in a shared cache. */
export interface Receipt {
  readonly digest: string;
  readonly unsure?: boolean;
  /** For a source with no wildcard: what made its imports ordinary, such as a folder's index file. */
  readonly probes?: Readonly<Record<string, Kind>>;
}

/** Gives `undefined` where no change on disk could matter. */
export function receiptOf({ digest, unsure, reads }: Survey, root: string): Receipt | undefined {
  if (digest !== '') return { digest, unsure };
  if (reads.probes.size === 0) return undefined;
  return {
    digest,
    probes: Object.fromEntries([...reads.probes].map((it) => [withSlashes(path.relative(root, it)), kindOf(it)])),
  };
}

/** Checks a receipt, and gives what it rests on now, or `undefined` if it no longer holds. */
export function redeem({ digest, probes }: Receipt, root: string, look: () => Survey | undefined): Reads | undefined {
  const known = Object.entries(probes ?? {}).map(([relative, kind]) => [path.resolve(root, relative), kind] as const);
  if (probes && known.every(([target, kind]) => kindOf(target) === kind)) {
    return { folders: new Set(), files: new Set(), probes: new Set(known.map(([target]) => target)) };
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
