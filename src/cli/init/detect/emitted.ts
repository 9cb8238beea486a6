// tsc can check a wildcard, but not compile one. So where tsc is the build, types would let a broken program pass.
import path from 'node:path';
import { Disk, isTypeScriptFile } from '../../../core/fs';
import { allowsJs, emitsScripts, readConfigsOf } from '../../../project/dts/tsconfig';
import { shown, type Workspace } from '../../../project/workspace';
import { builds, findHosts } from './hosts';
import { Package } from './package';
import { onlyChecksTypes } from './scripts';
import { listWildcards } from './sources';

/** A hook compiles the sources in development, but not what tsc writes. */
const isBuiltElsewhere = (pkg: Package): boolean =>
  onlyChecksTypes(pkg) || findHosts(pkg).some((host) => builds(host) && !host.hook);

/** An error for the first wildcard that a config emits as it is, in a package with no host that builds. */
export function findEmitted(root: string, workspace: Workspace): string | undefined {
  const disk = new Disk(workspace.service.cache);
  const byFolder = new Map<string, boolean>();
  for (const { file, place, needs } of listWildcards(root, workspace)) {
    const manifest = disk.findUp(path.dirname(file), ['package.json']);
    if (needs !== 'a build' || manifest === undefined) continue;
    const folder = path.dirname(manifest);
    if (!byFolder.has(folder)) byFolder.set(folder, isBuiltElsewhere(new Package(folder)));
    if (byFolder.get(folder)) continue;
    const config = readConfigsOf(file, disk).find((it) => emitsScripts(it) && (isTypeScriptFile(file) || allowsJs(it)));
    if (config)
      return (
        `${place} would be left as it is by tsc, as ${shown(config.path)} emits JavaScript, and nothing else that we know builds this package. ` +
        `With types, the build would pass, and the program couldn't start.\n` +
        `Use a synced list there. If another tool does build it, set "noEmit" or "emitDeclarationOnly" in that config.`
      );
  }
  return undefined;
}
