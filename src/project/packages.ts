// A workspace's packages.
import path from 'node:path';
import { ignoreUserError, messageOf, WildcardError } from '../core/errors';
import { Disk, readSource, statKind, upwards } from '../core/fs';
import { isRecord, isString, listOf } from '../core/guards';
import { micromatch, tinyglobby, yaml } from '../core/lazy';

export type Manifest = Readonly<Record<string, unknown>>;

export const readManifest = (folder: string): Manifest =>
  ignoreUserError(() => new Disk().json(path.join(folder, 'package.json'))) ?? {};

export const dependsOn = ({ dependencies, devDependencies }: Manifest, name: string): boolean =>
  [dependencies, devDependencies].some((list) => isRecord(list) && Object.hasOwn(list, name));

const isNegation = (glob: string): boolean => glob.startsWith('!');

/** `!/packages/a/` gives `packages/a/package.json`. */
const manifestsOf = (glob: string): string => path.posix.join('.', glob.replace(/^!/, ''), 'package.json');

/** `workspaces` in package.json may be the list itself. */
const globsOf = (settings: unknown): string[] =>
  listOf(isRecord(settings) ? settings.packages : settings).filter(isString);

/** Under npm, `packages/b/a` cancels a `!packages/b/**` that stands before it. */
function readNpmGlobs(root: string): string[] {
  const globs = globsOf(readManifest(root).workspaces);
  const cancels = (later: string, negation: string): boolean =>
    !isNegation(later) && micromatch().isMatch(manifestsOf(later), manifestsOf(negation));
  return globs.filter((glob, at) => !isNegation(glob) || !globs.slice(at).some((later) => cancels(later, glob)));
}

/** Under pnpm, a negation holds wherever it stands. */
function readPnpmGlobs(root: string): string[] | undefined {
  const file = path.join(root, 'pnpm-workspace.yaml');
  const text = readSource(file);
  try {
    return text === undefined ? undefined : globsOf(yaml().parse(text, { logLevel: 'error' }));
  } catch (error) {
    throw new WildcardError(`${file} isn't valid YAML, and must be mended: ${messageOf(error)}`);
  }
}

/**
 * The folders of a workspace's packages, if this is its root. npm's own @npmcli/map-workspaces reads the disk only
 * asynchronously, lacks pnpm's rule, and would add over 60 packages to each install.
 */
export function listPackages(root: string): string[] {
  const globs = readPnpmGlobs(root) ?? readNpmGlobs(root);
  const patterns = globs.filter((glob) => !isNegation(glob)).map(manifestsOf);
  if (patterns.length === 0) return [];
  const ignore = ['**/node_modules/**', ...globs.filter(isNegation).map(manifestsOf)];
  const manifests = tinyglobby().globSync(patterns, { cwd: root, ignore, expandDirectories: false });
  return manifests
    .filter((file) => file !== 'package.json')
    .map((file) => path.join(root, file, '..'))
    .sort();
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
