// What Node's own flags and variables do to resolving.
import path from 'node:path';

/** Those that `--conditions` and `-C` add. */
export function userConditions(): string[] {
  const flags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ');
  return [...flags.matchAll(/(?:^| )(?:-C|--conditions)[ =]+"?([^ "]+)/g)].map((match) => match[1]!);
}

export function nodePath(): string[] {
  return (process.env.NODE_PATH ?? '').split(path.delimiter).flatMap((folder) => (folder ? path.resolve(folder) : []));
}
