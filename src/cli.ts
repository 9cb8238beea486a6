#!/usr/bin/env node
import path from 'node:path';
import { nearest, reportOf } from './errors';
import { load } from './project/installed';
import { Disk } from './disk';
import { clearCache } from './cli/clear-cache';
import { explain } from './cli/explain';
import { types } from './cli/types';
import { watch } from './cli/watch';

const HELP = `Usage: babel-wildcard <command>

Commands:
  types [--check]          Write declarations under .wildcard/. With --check, only say whether they are stale
  watch                    Touch each importer whose matches change, and keep the types current
  explain <file> [--json]  Show what each wildcard in a file matches, and why other files don't
  clear-cache              Remove the caches in which known hosts keep Babel's output

Options:
  -h, --help               Show this help
  -v, --version            Show the version

It exits with 0 on success, 1 on a fault in the project, and 2 on a fault in the command.`;

interface Command {
  readonly flag?: string;
  readonly takesFile?: boolean;
  run(input: { root: string; file: string; flagged: boolean }): number | Promise<number>;
}

const COMMANDS = new Map<string, Command>([
  ['types', { flag: '--check', run: ({ root, flagged }) => types(root, flagged) }],
  ['watch', { run: ({ root }) => watch(root) }],
  ['explain', { flag: '--json', takesFile: true, run: ({ file, flagged }) => explain(file, flagged) }],
  ['clear-cache', { run: ({ root }) => clearCache(root) }],
]);

function finish(text: string, status: number): number {
  if (status === 0) console.log(text);
  else console.error(`${text}\nRun "babel-wildcard --help" for the commands.`);
  return status;
}

async function main(args: readonly string[]): Promise<number> {
  const flags = args.filter((arg) => arg.startsWith('-'));
  const [name, ...files] = args.filter((arg) => !arg.startsWith('-'));
  if (args.length === 0 || name === 'help' || flags.includes('--help') || flags.includes('-h')) return finish(HELP, 0);
  if (flags.includes('--version') || flags.includes('-v')) return finish(load('../package.json').version, 0);
  if (name === undefined) return finish(`Unknown option "${flags[0]}".`, 2);
  const command = COMMANDS.get(name);
  if (!command) return finish(`Unknown command "${name}". Did you mean "${nearest(name, COMMANDS.keys())}"?`, 2);
  const unknown = flags.find((flag) => flag !== command.flag);
  if (unknown) return finish(`"${name}" has no option "${unknown}".`, 2);
  if (files.length !== (command.takesFile ? 1 : 0))
    return finish(`"${name}" takes ${command.takesFile ? 'one' : 'no'} file.`, 2);

  const manifest = new Disk().findUp(process.cwd(), ['tsconfig.json', 'jsconfig.json', 'package.json']);
  return command.run({
    root: manifest ? path.dirname(manifest) : process.cwd(),
    file: files[0] ?? '',
    flagged: flags.length > 0,
  });
}

// If some promise never settles, Node ends as though all were well.
process.exitCode = 1;
main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => console.error(reportOf(error)),
);
