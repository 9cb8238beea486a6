// Which hosts a package has, by its config files and its dependencies.
import { isScriptFile } from '../../../core/fs';
import { HOSTS } from '../hosts';
import { type Host, NAME } from '../hosts/host';
import type { Package } from './package';

const SETTINGS = /^(package\.json|nodemon\.json|\.mocharc\.\w+)$/;
const FOLDERS = ['scripts', 'tools', 'config', 'configs', '.config', 'build', 'webpack'];

/** The scripts and settings that have some text, beside package.json or in a folder for tools. */
function findNearby(pkg: Package, text: RegExp): string[] {
  const inFolders = FOLDERS.flatMap((folder) => pkg.list(folder).map((name) => `${folder}/${name}`));
  const names = [...pkg.list(), ...inFolders].filter((name) => isScriptFile(name) || SETTINGS.test(name));
  return pkg.existing(...names).filter((name) => !pkg.isIgnored(name) && pkg.mentions(name, text));
}

/** The text that shows that a file has a host's adapter. */
export const signOf = (entry: string): RegExp =>
  new RegExp(`${NAME}/${entry === 'loader' ? '(loader|webpack)' : entry}`);

/** The files from which a host takes its settings. One of another name counts if it has the adapter. */
export function listConfigs(
  pkg: Package,
  { name, packages = [], configs = [], fallback = [], text, adapter }: Host,
): string[] {
  if (text) return findNearby(pkg, text);
  const usual = [configs, fallback].map((names) => pkg.existing(...names)).find(({ length }) => length > 0);
  if (usual || !adapter || !pkg.has(name.toLowerCase(), ...packages)) return usual ?? [];
  const others = pkg.existing(...HOSTS.flatMap((host) => host.configs ?? []));
  return findNearby(pkg, signOf(adapter.entry)).filter((file) => !others.includes(file));
}

function isUsed(pkg: Package, host: Host): boolean {
  const { packages = [], appPackages = [], unless = [], sharesConfigWith, beside, key } = host;
  if (pkg.has(...unless)) return false;
  const isDependency = pkg.has(...packages) || pkg.isInProduction(...appPackages);
  const isBeside = beside === undefined || pkg.existing(beside).length > 0;
  if (sharesConfigWith !== undefined && pkg.has(sharesConfigWith) && !isDependency && !isBeside) return false;
  const hasKey = key !== undefined && key in pkg.manifest;
  return hasKey || (isDependency && isBeside) || listConfigs(pkg, { ...host, fallback: [] }).length > 0;
}

export function findHosts(pkg: Package): Host[] {
  return HOSTS.filter((host) => isUsed(pkg, host)).map((host) => {
    const servesTests = host.hook && pkg.has(...host.hook.testRunners) && !pkg.isInProduction(...(host.packages ?? []));
    return servesTests ? { ...host, isTestRunner: true } : host;
  });
}

export const builds = ({ isTestRunner }: Host): boolean => !isTestRunner;
