// The package's place in a workspace.
import path from 'node:path';
import { ignoreUserError } from '../../core/errors';
import { Disk, readSource, upwards, withSlashes } from '../../core/fs';
import { isRecord, isString, listOf } from '../../core/guards';
import { micromatch } from '../../core/lazy';
import { listSources } from '../../project/sources';
import type { Setup } from './setup';

const readManifest = (folder: string): Readonly<Record<string, unknown>> =>
  ignoreUserError(() => new Disk().json(path.join(folder, 'package.json'))) ?? {};

/** The folders of a workspace's packages, if this folder is its root. */
export function listWorkspacePackages(root: string): string[] {
  const { workspaces } = readManifest(root);
  const yaml =
    /^packages:\s*\n((?:[ \t]*[-#].*\n?|\s*\n)*)/m.exec(
      readSource(path.join(root, 'pnpm-workspace.yaml')) ?? '',
    )?.[1] ?? '';
  const globs = [
    ...listOf(isRecord(workspaces) ? workspaces.packages : workspaces).filter(isString),
    ...[...yaml.matchAll(/^\s*-\s*['"]?([^'"\s#]+)/gm)].map((match) => match[1]!),
  ].map((glob) => glob.replace(/^(!?)\.\/|\/$/g, '$1'));
  if (globs.length === 0) return [];
  const manifests = listSources(root, new Disk()).others.filter((file) => path.basename(file) === 'package.json');
  const folders = manifests.map((file) => withSlashes(path.relative(root, path.dirname(file)))).filter(Boolean);
  return micromatch()(folders, globs).map((folder) => path.join(root, folder));
}

/** Whether other packages of the workspace import this one's source, and so compile it with their own tools. */
export function isSourceShared(setup: Setup): boolean {
  const { exports, main, module, name } = setup.manifest;
  const entries = [
    ...JSON.stringify([exports, main, module]).matchAll(/"([^"]+\.(?:[cm]?[jt]sx?|vue|svelte|\*)|[^"]*\/\*)"(?!:)/g),
  ].map((it) => it[1]!);
  const sources = entries.filter(
    (it) => !/^(\.\/)?(dist|build|lib|out)\/|\.d\.[cm]?ts$/.test(it) && !setup.isIgnored(it),
  );
  if (sources.length === 0) return false;
  const siblings =
    [...upwards(setup.root)]
      .slice(1)
      .map(listWorkspacePackages)
      .find((it) => it.includes(setup.root)) ?? [];
  const isUsedBy = (folder: string): boolean => {
    const { dependencies, devDependencies } = readManifest(folder);
    return [dependencies, devDependencies].some((list) => isRecord(list) && Object.hasOwn(list, String(name)));
  };
  return (
    siblings.length > 0 && (exports !== undefined || sources.some((it) => /tsx?$/.test(it)) || siblings.some(isUsedBy))
  );
}
