// A workspace's packages.
import path from 'node:path';
import { ignoreUserError, messageOf, WildcardError } from '../core/errors';
import { Disk, readSource, statKind, upwards, withSlashes } from '../core/fs';
import { isRecord, isString, listOf } from '../core/guards';
import { micromatch, yaml } from '../core/lazy';
import { listSources } from './sources';

export type Manifest = Readonly<Record<string, unknown>>;

export const readManifest = (folder: string): Manifest =>
  ignoreUserError(() => new Disk().json(path.join(folder, 'package.json'))) ?? {};

export const dependsOn = ({ dependencies, devDependencies }: Manifest, name: string): boolean =>
  [dependencies, devDependencies].some((list) => isRecord(list) && Object.hasOwn(list, name));

function readGlobs(root: string): string[] {
  const file = path.join(root, 'pnpm-workspace.yaml');
  const text = readSource(file);
  let settings: unknown;
  try {
    settings = text === undefined ? readManifest(root).workspaces : yaml().parse(text, { logLevel: 'error' });
  } catch (error) {
    throw new WildcardError(`${file} isn't valid YAML, and must be mended: ${messageOf(error)}`);
  }
  return listOf(isRecord(settings) ? settings.packages : settings).filter(isString);
}

/** The folders of a workspace's packages, if this is its root. As in pnpm, a glob finds manifests, and a negation holds wherever it stands. */
export function listPackages(root: string): string[] {
  const globs = readGlobs(root);
  const select = (isNegated: boolean): string[] =>
    globs
      .filter((glob) => glob.startsWith('!') === isNegated)
      .map((glob) => path.posix.join(glob.replace(/^!/, ''), 'package.json'));
  if (select(false).length === 0) return [];
  const files = listSources(root, new Disk()).others.map((file) => withSlashes(path.relative(root, file)));
  const manifests = files.filter((file) => file.endsWith('/package.json'));
  return micromatch()(manifests, select(false), { ignore: select(true) }).map((file) => path.join(root, file, '..'));
}

/** The other packages of the workspace that a package is in. */
export function listSiblings(folder: string): string[] {
  const all = [...upwards(folder)]
    .slice(1)
    .map(listPackages)
    .find((packages) => packages.includes(folder));
  return (all ?? []).filter((other) => other !== folder);
}

/** Whether a folder is in a project of Yarn 2 or later. */
export function usesYarnBerry(folder: string): boolean {
  return [...upwards(folder)].some((above) => {
    const [lock, { packageManager }] = [readSource(path.join(above, 'yarn.lock')), readManifest(above)];
    const hasSettings = ['.yarnrc.yml', 'package.json'].every((name) => statKind(path.join(above, name)) === 'file');
    return hasSettings || /^__metadata:/m.test(lock ?? '') || /^yarn@(?!1\.)/.test(String(packageManager));
  });
}

/** How the user runs our command in a folder. Under Yarn 2 and later, `npx` wouldn't find it, and would fetch a stranger's. */
export function spellCommand(folder: string): string {
  if (!usesYarnBerry(folder)) return 'npx babel-wildcard';
  return `yarn ${dependsOn(readManifest(folder), 'babel-plugin-wildcard') ? '' : 'run -T '}babel-wildcard`;
}
