// How the tools that have no host to ask (the command line, ESLint, Sass) find the user's Babel config.
import path from 'node:path';
import type { Question } from '../survey';
import type { AdapterNote } from './context';
import { attempt } from '../errors';
import { Disk } from '../disk';
import { isInside, upwards } from '../disk/paths';

const ROOT_CONFIG = /^babel\.config\.(json|[cm]?[jt]s)$/;
const OWN_CONFIG = /^\.babelrc(\.|$)/;
const MANIFEST = /^package\.json$/;

function has(folder: string, name: RegExp, disk: Disk): boolean | undefined {
  return attempt(() => disk.peek(folder).some((entry) => name.test(entry.name)));
}

function manifestConfigures(folder: string, disk: Disk): boolean | undefined {
  return attempt(() => disk.json(path.join(folder, 'package.json')).babel !== undefined);
}

/** The folder that Babel is most likely run from, for the files in this one. An editor's may be anywhere. */
function babelRoot(folder: string, disk: Disk): string {
  const cwd = process.cwd();
  let nearestPackage: string | undefined;
  for (const at of upwards(folder)) {
    if (has(at, ROOT_CONFIG, disk)) return at;
    if (!has(at, MANIFEST, disk)) continue;
    nearestPackage ??= at;
    // A package with a .babelrc may still be built from a monorepo's root, with its config.
    if (has(at, OWN_CONFIG, disk) || manifestConfigures(at, disk))
      return isInside(cwd, folder) && has(cwd, ROOT_CONFIG, disk) ? cwd : at;
  }
  return nearestPackage ?? cwd;
}

/** Whether Babel's search for a file's own config is sure to find nothing. */
function lacksOwnConfig(folder: string, disk: Disk): boolean {
  for (const at of upwards(folder)) {
    if (has(at, /^\.babel(rc|ignore)/i, disk) !== false) return false;
    if (has(at, MANIFEST, disk)) return manifestConfigures(at, disk) === false;
  }
  return true;
}

export function toolOptions(filename: string, disk = new Disk(), host = 'tool'): Question['options'] {
  const folder = path.dirname(filename);
  const note: AdapterNote = { host };
  const caller = { name: 'babel-plugin-wildcard', supportsStaticESM: true, wildcard: JSON.stringify(note) };
  // Babel's searches are slow, so it is spared those that can't matter. The targets have no bearing on a wildcard.
  const babelrc = lacksOwnConfig(folder, disk) ? false : undefined;
  return { filename, cwd: babelRoot(folder, disk), caller, babelrc, browserslistConfigFile: false };
}
