// The programs that a script in package.json runs, seen through `npm run`, `run-p`, `cross-env` and the like.
import path from 'node:path';
import { micromatch } from '../../core/lazy';

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  /** The script whose own line holds it. */
  readonly script: string;
  /** Where its part of that line starts, with any variables and wrappers. It is absent inside quotes. */
  readonly start?: number;
  /** Where the program's name ends in that line, likewise. */
  readonly end?: number;
}

interface Word {
  readonly text: string;
  readonly start?: number;
  readonly end?: number;
}

type ScriptLines = ReadonlyMap<string, string>;

const TOKEN = /&&|\|\||[;|&]|(?:"(?:\\.|[^"\\])*"|'[^']*'|\d?>&\d|[^\s"';|&])+/g;
const WRAPPERS = /^(cross-env(-shell)?|env|env-cmd|dotenv|dotenvx|npx|bunx|c8|nyc|time|exec)$/;
/** The wrappers' flags that take a value. */
const WRAPPER_FLAGS = /^(-[efpr]|--(file|package|reporter|env-file))$/;

function split(line: string, hasOffsets: boolean): Word[][] {
  const parts: Word[][] = [[]];
  for (const { 0: raw, index } of line.matchAll(TOKEN)) {
    const text = raw.replace(
      /"((?:\\.|[^"\\])*)"|'([^']*)'/g,
      (_, double?: string, single?: string) => single ?? double!.replaceAll('\\"', '"'),
    );
    if (/^[;|&]+$/.test(raw)) parts.push([]);
    else parts.at(-1)!.push({ text, ...(hasOffsets && { start: index, end: index + raw.length }) });
  }
  return parts.filter((words) => words.length > 0);
}

function unwrap(words: readonly Word[]): readonly Word[] {
  const [first = '', second] = words.map((word) => word.text);
  if (/^\w+=/.test(first)) return unwrap(words.slice(1));
  if (/^(npm|pnpm|yarn)$/.test(first) && second === 'exec') return unwrap(words.slice(1));
  if (!WRAPPERS.test(first)) return words;
  let at = words.findIndex((word) => word.text === '--');
  if (at < 0 || !/^(dotenvx?|env-cmd)$/.test(first))
    for (at = 1; words[at]?.text.startsWith('-'); at++) if (WRAPPER_FLAGS.test(words[at]!.text)) at++;
  return unwrap(words.slice(words[at]?.text === '--' ? at + 1 : at));
}

/** The scripts of this package that a command runs, if that is what it does. */
function findScriptNames(program: string, args: readonly string[], scripts: ScriptLines): string[] | undefined {
  const named = args.filter((arg) => !arg.startsWith('-'));
  const matching = (glob: string): string[] =>
    [...scripts.keys()].filter((name) =>
      micromatch().isMatch(name.replaceAll(':', '/'), glob.split(' ')[0]!.replaceAll(':', '/') || '/'),
    );
  if (/^(run-[ps]|npm-run-all2?)$/.test(program)) return named.flatMap(matching);
  if (program === 'node' && args[0] === '--run') return named.slice(0, 1);
  if (
    !/^(npm|pnpm|yarn|bun)$/.test(program) ||
    args.some((arg) => /^(-[wrCF]|-ws|--(workspaces?|prefix|filter|recursive|cwd))\b/.test(arg))
  )
    return undefined;
  const name = /^run(-script)?$/.test(named[0] ?? '') ? named[1] : program === 'bun' ? undefined : named[0];
  return name !== undefined && scripts.has(name) ? [name] : undefined;
}

function readLine(
  line: string,
  script: string,
  scripts: ScriptLines,
  above: readonly string[],
  hasOffsets: boolean,
): Command[] {
  const inner = (text: string): Command[] => readLine(text, script, scripts, above, false);
  let hasMoved = false;
  return split(line, hasOffsets).flatMap((all): Command[] => {
    const [first, ...rest] = unwrap(all);
    if (!first) return [];
    if (/\s/.test(first.text)) return inner(first.text);
    const args = rest.map((word) => word.text);
    const program = /node_modules/.test(first.text) ? path.posix.basename(first.text) : first.text;
    const command = { program, args, script, start: all[0]!.start, end: first.end };
    // What runs in another folder is no longer this package's to judge.
    hasMoved ||= program === 'cd';
    if (hasMoved) return [{ ...command, program: 'cd' }];
    const names = findScriptNames(program, args, scripts);
    if (names) return names.flatMap((name) => listCommands(name, scripts, above));
    if (/^conc(urrently)?$/.test(program)) {
      const lines = args.filter(
        (arg, at) => !arg.startsWith('-') && !/^(-[ncp]|--(names|prefix(-colors)?))$/.test(args[at - 1] ?? ''),
      );
      return lines.flatMap((it) => inner(it.replace(/^(npm|pnpm|yarn|bun):/, 'run-s ')));
    }
    const exec = args.findIndex((arg) => arg === '--exec' || arg === '-x');
    if (program === 'nodemon' && exec >= 0) return inner(args.slice(exec + 1).join(' '));
    // Node may be given a tool's own script, as in `node --experimental-vm-modules node_modules/jest/bin/jest.js`.
    const tool =
      program === 'node'
        ? args.findIndex(
            (arg, at) => arg.includes('node_modules/') && !/^(-r|--require|--import)$/.test(args[at - 1] ?? ''),
          )
        : -1;
    return [
      tool < 0
        ? command
        : { ...command, program: path.posix.parse(args[tool]!).name, args: args.slice(tool + 1), end: undefined },
    ];
  });
}

/** Every command that running a script leads to, with those of its `pre` and `post` scripts. */
export function listCommands(name: string, scripts: ScriptLines, above: readonly string[] = []): Command[] {
  return [`pre${name}`, name, `post${name}`]
    .filter((it) => scripts.has(it) && !above.includes(it))
    .flatMap((it) => readLine(scripts.get(it)!, it, scripts, [...above, it], true));
}
