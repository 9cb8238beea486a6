// The programs that a script in package.json runs, seen through `npm run`, `run-p`, `cross-env` and the like.
import path from 'node:path';
import { micromatch } from '../../core/lazy';

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  /** The script whose own line holds it. */
  readonly script: string;
  /** That script, and those that led to it. */
  readonly scripts: readonly string[];
  /** Its part of that line, with any variables and wrappers. */
  readonly text: string;
}

type ScriptLines = ReadonlyMap<string, string>;

const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\d?>&\d|[^\s"';|&()])+/g;
/** The words up to the next operator. */
const PART = new RegExp(`${WORD.source}(?:\\s+${WORD.source})*`, 'g');
const WRAPPERS = /^(cross-env(-shell)?|env|env-cmd|dotenv|dotenvx|npx|bunx|c8|nyc|time|exec)$/;
/** The wrappers' flags that take a value. */
const WRAPPER_FLAGS = /^(-[efpr]|--(file|package|reporter|env-file))$/;

/** The values that a flag is given, as in `-c a` or `--config=a`. */
export function valuesOfFlag(args: readonly string[], flag: RegExp): string[] {
  const words = args.flatMap((arg) => /^(-[\w-]+)=(.*)/.exec(arg)?.slice(1) ?? arg);
  return words.filter((word, at) => flag.test(words[at - 1] ?? '') && !word.startsWith('-'));
}

const unquote = (word: string): string =>
  word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'/g, (_, double, single) => single ?? double.replaceAll('\\"', '"'));

function unwrap(words: readonly string[], scripts: ScriptLines): readonly string[] {
  const [first = '', second = '', third = ''] = words;
  if (/^\w+=|^(npm|pnpm|yarn) exec$/.test(`${first} ${second}`)) return unwrap(words.slice(1), scripts);
  // Where no script has its name, `yarn tsc` runs a package's program.
  const name = second === 'run' ? third : second;
  if (/^(pnpm|yarn)$/.test(first) && /^(?!workspaces?$|install$|dlx$)\w/.test(name) && !scripts.has(name))
    return unwrap(words.slice(second === 'run' ? 2 : 1), scripts);
  if (!WRAPPERS.test(first)) return words;
  let at = words.indexOf('--');
  if (at < 0 || !/^(dotenvx?|env-cmd)$/.test(first))
    for (at = 1; words[at]?.startsWith('-'); at++) if (WRAPPER_FLAGS.test(words[at]!)) at++;
  return unwrap(words.slice(words[at] === '--' ? at + 1 : at), scripts);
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
  const isElsewhere = args.some((arg) => /^(-[wrCF]|-ws|--(workspaces?|prefix|filter|recursive|cwd))\b/.test(arg));
  if (!/^(npm|pnpm|yarn|bun)$/.test(program) || isElsewhere || /^bun (build|test)$/.test(`${program} ${named[0]}`))
    return undefined;
  const name = /^run(-script)?$/.test(named[0] ?? '') ? named[1] : named[0];
  return name !== undefined && scripts.has(name) ? [name] : undefined;
}

function readLine(line: string, script: string, scripts: ScriptLines, above: readonly string[]): Command[] {
  const inner = (text: string): Command[] => readLine(text, script, scripts, above);
  let hasMoved = false;
  return (line.match(PART) ?? []).flatMap((text): Command[] => {
    const [first, ...args] = unwrap(text.match(WORD)!.map(unquote), scripts);
    if (!first || /\s/.test(first)) return inner(first ?? '');
    const program = first.includes('node_modules') ? path.posix.basename(first) : first;
    const place = { script, scripts: above, text };
    const follows = (flag: RegExp, at: number): boolean => flag.test(args[at - 1] ?? '');
    // What runs in another folder is no longer this package's to judge.
    hasMoved ||= program === 'cd';
    if (hasMoved) return [{ program: 'cd', args, ...place }];
    const names = findScriptNames(program, args, scripts);
    if (names) return names.flatMap((name) => listCommands(name, scripts, above));
    if (/^conc(urrently)?$/.test(program)) {
      const lines = args.filter(
        (arg, at) => !arg.startsWith('-') && !follows(/^(-[ncp]|--(names|prefix(-colors)?))$/, at),
      );
      return lines.flatMap((own) => inner(own.replace(/^(npm|pnpm|yarn|bun):/, 'run-s ')));
    }
    const exec = args.findIndex((_, at) => follows(/^(--exec|-x)$/, at));
    if (program === 'nodemon' && exec >= 0) return inner(args.slice(exec).join(' '));
    // Node may be given a tool's own script, as in `node --experimental-vm-modules node_modules/jest/bin/jest.js`.
    const tool = args.findIndex(
      (arg, at) => arg.includes('node_modules/') && !follows(/^(-r|--require|--import)$/, at),
    );
    if (program !== 'node' || tool < 0) return [{ program, args, ...place }];
    return [{ program: path.posix.parse(args[tool]!).name, args: args.slice(tool + 1), ...place }];
  });
}

/** Every command that running a script leads to, with those of its `pre` and `post` scripts. */
export function listCommands(name: string, scripts: ScriptLines, above: readonly string[] = []): Command[] {
  return [`pre${name}`, name, `post${name}`]
    .filter((script) => scripts.has(script) && !above.includes(script))
    .flatMap((script) => readLine(scripts.get(script)!, script, scripts, [...above, script]));
}
