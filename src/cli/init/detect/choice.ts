// The reasons for a package to use synced lists, and not inline wildcards.
import { Disk } from '../../../core/fs';
import { isString } from '../../../core/guards';
import { dependsOn, listSiblings, readManifest } from '../../../project/packages';
import { isBefore, readVersion } from '../../../service';
import { type Host, NAME } from '../hosts/host';
import { builds, listConfigs } from './hosts';
import type { Package } from './package';
import { findInProduction } from './scripts';

/** To install it again by name would fetch the unrelated package that has this name on npm. */
export const MOVE = `move ${NAME} and @babel/core to "dependencies" in package.json and update your lockfile`;

/** Why a tool can't be set up: it is too old, or it couldn't load us, here or in a production install. */
export function findBlock(pkg: Package, { least, production }: Pick<Host, 'least' | 'production'>): string | undefined {
  const version = least && readVersion(least[0], pkg.root);
  if (version && isBefore(version, least[1]))
    return `this is ${least[0]} ${version}, and wildcards need ${least[1]} or later`;
  if (!pkg.has(NAME) && new Disk().findUp(pkg.root, ['.pnp.cjs']))
    return `Yarn lets this package load only its own dependencies, so you would have to add ${NAME} and @babel/core to them`;
  const isInstalled = production && (!production.packages || pkg.isInProduction(...production.packages));
  const script = isInstalled && !pkg.isInProduction(NAME) ? findInProduction(pkg, production.command) : undefined;
  return script && `"${script}" may run it in a production install, so you would have to ${MOVE}`;
}

/** Whether a path in package.json leads to what a build writes. */
function isOutput(pkg: Package, name: string): boolean {
  const isCompiledLib = /^(\.\/)?lib\//.test(name) && pkg.list().includes('src');
  return (
    /^(\.\/)?(dist|build|out|\.output|\.next|node_modules)(\/|$)/.test(name) || isCompiledLib || pkg.isIgnored(name)
  );
}

export const SHARED = 'other packages of the workspace import its source';

/** Whether other packages of the workspace import this one's source, and so compile it with their own tools. */
export function isSourceShared(pkg: Package): boolean {
  const { exports, main, module, name } = pkg.manifest;
  const declared = [...JSON.stringify([exports, main, module]).matchAll(/"([^"]+)"(?!:)/g)].map((match) => match[1]!);
  const isSource = (entry: string): boolean =>
    /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte)$|\*$/.test(entry) && !isOutput(pkg, entry);
  if (!(declared.length > 0 ? declared : pkg.existing('index.*')).some(isSource)) return false;
  return listSiblings(pkg.root).some(
    (folder) => exports !== undefined || dependsOn(readManifest(folder), String(name)),
  );
}

function findImporters(pkg: Package): string | undefined {
  const { manifest } = pkg;
  const field = ['exports', 'module', 'types', 'typings'].find((key) => manifest[key] !== undefined);
  if (field) return `package.json has "${field}", by which others may import it`;
  if (isSourceShared(pkg)) return SHARED;
  // A package that lists its `files` is published, so its users load `main` as it is, whatever else is built.
  const { main, files } = manifest;
  const isSource =
    isString(main) && !isOutput(pkg, main) && pkg.existing(main, `${main}.*`, `${main}/index.*`).length > 0;
  return isSource && files !== undefined ? `its "main" is a source file that others import` : undefined;
}

/** Why a package with no inline wildcard gets the synced set-up. It is `undefined` for the inline one. */
export function findWhySynced(pkg: Package, hosts: readonly Host[]): string | undefined {
  const importers = findImporters(pkg);
  if (importers) return importers;
  const building = hosts.filter(builds);
  const [first] = building;
  if (!first) return 'nothing that builds it has an adapter';
  if (building.every((host) => findBlock(pkg, host)))
    return `${first.name} can't have its adapter: ${findBlock(pkg, first)}`;
  const hasAdapter = building.some((host) =>
    listConfigs(pkg, host).some((file) => pkg.mentions(file, new RegExp(`${NAME}/`))),
  );
  return !hasAdapter && pkg.mentions('package.json', /\bsync --check\b/)
    ? 'a script checks its lists already'
    : undefined;
}
