// Which hosts a package has, by its config files and its dependencies. No script is read for that.
import { isScriptFile } from '../../../core/fs';
import { HOSTS } from '../hosts';
import type { Host } from '../hosts/host';
import type { Package } from './package';

const SETTINGS = /^(package\.json|nodemon\.json|\.mocharc\.\w+)$/;

/** The files from which a host takes its settings. */
export function listConfigs(pkg: Package, { configs = [], fallback = [], text }: Host): string[] {
  if (text) {
    const inFolders = ['scripts', 'tools'].flatMap((folder) => pkg.list(folder).map((name) => `${folder}/${name}`));
    const names = [...pkg.list(), ...inFolders].filter((name) => isScriptFile(name) || SETTINGS.test(name));
    return pkg.existing(...names).filter((name) => !pkg.isIgnored(name) && pkg.mentions(name, text));
  }
  const own = pkg.existing(...configs);
  return own.length > 0 ? own : pkg.existing(...fallback);
}

function isUsed(pkg: Package, host: Host): boolean {
  const { name, packages = [], unless = [], beside, key } = host;
  if (pkg.has(...unless)) return false;
  const isBeside = beside === undefined || pkg.existing(beside).length > 0;
  // A server may have a vite.config.js for Vitest alone.
  if (name === 'Vite' && pkg.has('vitest') && !pkg.has('vite') && !isBeside) return false;
  // A library has react-native among its devDependencies, and builds nothing with Metro.
  const isDependency = name === 'Metro' ? pkg.has('metro') || pkg.isInProduction(...packages) : pkg.has(...packages);
  const hasConfig =
    listConfigs(pkg, { ...host, fallback: [] }).length > 0 || (key !== undefined && key in pkg.manifest);
  return hasConfig || (isDependency && isBeside);
}

export const findHosts = (pkg: Package): Host[] => HOSTS.filter((host) => isUsed(pkg, host));

export const builds = ({ isTestRunner }: Host): boolean => !isTestRunner;
