// The command line's arguments.
import { parseArgs } from 'node:util';
import { reportOf } from '../core/errors';
import { suggest } from '../core/messages';
import { findProjectRoot } from '../project/root';
import { ownVersion } from '../service';
import { adopt } from './commands/adopt';
import { clearCache } from './commands/clear-cache';
import { expandFiles } from './commands/expand';
import { explain } from './commands/explain';
import { sync } from './commands/sync';
import { types } from './commands/types';
import { watch } from './commands/watch';
import { readConsent } from './consent';

const HELP = `Usage: babel-wildcard <command>

Commands:
  init                     Set this project up. It shows each edit, and asks once
    --yes, --dry-run         Don't ask; only show
    --inline, --synced       Choose the set-up
    --check                  Change nothing, and fail if a host lacks its adapter
  adopt [paths]            Find the lists that are kept by hand, and give each a // @wildcard comment. It asks once
    --yes, --dry-run         Don't ask; only show
  sync [--check]           Complete each list that has a // @wildcard comment, and update the types if they are set
                           up. With --check, write nothing, and fail if a list is out of date
    --add [files]            Add these to a list that asks first, as it excludes others. With no file, add all
    --exclude <files>        Leave these out of each list that lacks them
  types [--check]          Write declarations under .wildcard/. With --check, only say whether they are stale
  watch                    Keep synced lists and types current, and touch each importer whose matches change
  explain <file> [--json]  Show what each wildcard in a file matches, and why other files don't
  explain [folders]        List the wildcards of the project, or of these folders, and mark each import that meant
                           something else to versions 5 to 7
  expand <files or folders> [--write]
                           Print files with their wildcards written out as plain imports, or save them
  clear-cache              Remove the caches in which known hosts keep Babel's output

Options:
  --env <name>             Read the Babel config as for this env, such as "test"
  -h, --help               Show this help
  -v, --version            Show the version

It exits with 0 on success, 1 on a fault in the project, and 2 on a fault in the command.`;

interface CommandInput {
  readonly root: string;
  readonly files: readonly string[];
  readonly env: string | undefined;
  has(flag: string): boolean;
  /** The files that follow an option. It is `undefined` if the option isn't given. */
  filesAfter(flag: string): string[] | undefined;
}

interface CliCommand {
  readonly flags: readonly string[];
  readonly takes: 'no file' | 'any files' | 'files or folders';
  run(input: CommandInput): number | Promise<number>;
}

/** Each of these takes the files that follow it. */
const ANSWERS = ['--add', '--exclude'];

const COMMANDS = new Map<string, CliCommand>(
  Object.entries({
    init: {
      flags: ['--yes', '-y', '--dry-run', '--check', '--inline', '--synced'],
      takes: 'no file',
      async run({ has }) {
        const chosen = (['inline', 'synced'] as const).filter((name) => has(`--${name}`));
        if (chosen.length > 1) return finish('Give "--inline" or "--synced", not both.', 2);
        // `init` is loaded only when it is run, since no other command needs its libraries.
        const { init } = await import('./init/index.js');
        return init(has('--check') ? 'check' : readConsent(has), chosen[0]);
      },
    },
    adopt: {
      flags: ['--yes', '-y', '--dry-run', '--env'],
      takes: 'any files',
      run: ({ root, files, has, env }) => adopt(root, files, readConsent(has), env),
    },
    sync: {
      flags: ['--check', '--env', ...ANSWERS],
      takes: 'no file',
      run({ root, has, env, filesAfter }) {
        const answers = { add: filesAfter('--add'), exclude: filesAfter('--exclude') };
        if (answers.exclude?.length === 0) return finish('"--exclude" takes the files to leave out.', 2);
        if (has('--check') && ANSWERS.some(has)) return finish('"--check" changes nothing, so it takes no answer.', 2);
        return sync(root, { check: has('--check'), env, ...answers });
      },
    },
    types: {
      flags: ['--check', '--env'],
      takes: 'no file',
      run: ({ root, has, env }) => types(root, has('--check'), env),
    },
    watch: { flags: ['--env'], takes: 'no file', run: ({ root, env }) => watch(root, env) },
    explain: {
      flags: ['--json', '--env'],
      takes: 'any files',
      run: ({ root, files, has, env }) => explain(root, files, has('--json'), env),
    },
    expand: {
      flags: ['--write', '--env'],
      takes: 'files or folders',
      run: ({ files, has, env }) => expandFiles(files, has('--write'), env),
    },
    'clear-cache': { flags: [], takes: 'no file', run: ({ root }) => clearCache(root) },
  } satisfies Record<string, CliCommand>),
);

function finish(text: string, status: number): number {
  if (status === 0) console.log(text);
  else console.error(`${text}\nRun "babel-wildcard --help" for the commands.`);
  return status;
}

/** In `sync --add a.js b.js --check`, the only word is `sync`, and both files belong to `--add`. */
function readArguments(args: string[]): { words: string[]; flags: Map<string, string[]> } {
  // Strict mode would word the errors itself, and doesn't know which command takes which option.
  const { tokens } = parseArgs({ args, options: { env: { type: 'string' } }, strict: false, tokens: true });
  const words: string[] = [];
  const flags = new Map<string, string[]>();
  let owner = words;
  for (const token of tokens) {
    if (token.kind === 'positional') {
      owner.push(token.value);
      continue;
    }
    const isEnv = token.kind === 'option' && token.name === 'env';
    // A flag goes by its whole text, so `--check=false` is an unknown one.
    const flag = isEnv ? '--env' : args[token.index]!;
    const values = flags.get(flag) ?? [];
    flags.set(flag, values);
    if (isEnv) values.push(token.value ?? '');
    owner = ANSWERS.includes(flag) ? values : words;
  }
  return { words, flags };
}

async function main(args: readonly string[]): Promise<number> {
  const { words, flags } = readArguments([...args]);
  const [name, ...files] = words;
  const env = flags.get('--env')?.[0];
  const has = (flag: string): boolean => flags.has(flag);
  const filesAfter = (flag: string): string[] | undefined => flags.get(flag);
  if (args.length === 0 || name === 'help' || has('--help') || has('-h')) return finish(HELP, 0);
  if (has('--version') || has('-v')) return finish(ownVersion(), 0);
  if (name === undefined) return finish(`Unknown option "${[...flags.keys()][0]}".`, 2);
  const command = COMMANDS.get(name);
  if (!command) return finish(`Unknown command "${name}". ${suggest(name, [...COMMANDS.keys()])}`, 2);
  const unknown = [...flags.keys()].find((flag) => !command.flags.includes(flag));
  if (unknown) return finish(`"${name}" has no option "${unknown}".`, 2);
  if (has('--env') && (!env || env.startsWith('-'))) return finish('"--env" takes a name, such as "test".', 2);
  const fits = { 'no file': files.length === 0, 'any files': true, 'files or folders': files.length > 0 };
  if (!fits[command.takes]) return finish(`"${name}" takes ${command.takes}.`, 2);

  return command.run({ root: findProjectRoot(process.cwd(), 'project'), files, env, has, filesAfter });
}

/** Runs a command in the working folder, and gives its exit code. */
export function run(args: readonly string[]): Promise<number> {
  return main(args).catch((error: unknown) => {
    console.error(reportOf(error));
    return 1;
  });
}
