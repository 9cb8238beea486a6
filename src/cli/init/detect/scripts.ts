// The little that is read of a package's scripts. It goes by their words alone, and errs towards leaving things as they are.
import { isRecord, isString } from '../../../core/guards';
import type { Package } from './package';

export const INSTALL = ['install', 'prepare'];
export const PRODUCTION = ['start', ...INSTALL];
const RUNS_SCRIPTS = /\b(npm|pnpm|yarn|bun|run-[ps]|npm-run-all2?|concurrently|node --run)\b/;

export function readScripts({ manifest: { scripts } }: Package): Map<string, string> {
  const entries = Object.entries(isRecord(scripts) ? scripts : {});
  return new Map(entries.filter((script): script is [string, string] => isString(script[1])));
}

/** These scripts, with their `pre` and `post` scripts, and any that they name: `run-s lint "build:*"` names lint and build:web. */
export function listReached(pkg: Package, names: readonly string[]): Set<string> {
  const scripts = readScripts(pkg);
  const reached = new Set(names);
  for (const name of reached) {
    const line = scripts.get(name) ?? '';
    const words = new Set(RUNS_SCRIPTS.test(line) ? line.split(/[^\w.-]/) : []);
    for (const other of scripts.keys())
      if (other === `pre${name}` || other === `post${name}` || words.has(other.split(':')[0]!)) reached.add(other);
  }
  return reached;
}

/** The script by which a production install runs a command, if one may. */
export function findInProduction(pkg: Package, command: RegExp): string | undefined {
  const scripts = readScripts(pkg);
  return [...listReached(pkg, PRODUCTION)].find((name) => command.test(scripts.get(name) ?? ''));
}

const listCommands = (pkg: Package): string[] => [...readScripts(pkg).values()].flatMap((line) => line.split(/[&|;]/));

/** Whether a script gives a program its config by a flag, so that a new config of the usual name would go unread. */
export function namesConfig(pkg: Package, program: string): boolean {
  return listCommands(pkg).some(
    (command) => command.split(' ').includes(program) && / (-c|--config)[ =]/.test(command),
  );
}

/** Whether the scripts run tsc, and always with a flag that keeps it from writing JavaScript. */
export function onlyChecksTypes(pkg: Package): boolean {
  const compiling = listCommands(pkg).filter((command) => /\b(tsc6?|tsgo|nest)(\s|$)/.test(command));
  return (
    compiling.length > 0 && compiling.every((command) => /--(noEmit|emitDeclarationOnly)\b(?! false)/.test(command))
  );
}
