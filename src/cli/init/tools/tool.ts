// What a row of the table says of a tool.
import path from 'node:path';
import { type Command, valuesOfFlag } from '../commands';
import type { Setup } from '../setup';
import type { InlineWildcard } from '../sources';

type WildcardTest = (wildcard: InlineWildcard) => boolean;

/** What one command makes of a wildcard. */
export interface Judgement {
  /** The name for messages, and for the needs that `Setup` has noted. */
  readonly tool: string;
  /** `adapter` and `types` work once those are set up. `plain` can't compile a wildcard, and `output` runs what a build wrote. */
  readonly kind: 'adapter' | 'types' | 'plain' | 'output' | 'unknown';
  /** The wildcards that it loads. By default, those are all that aren't in a test. */
  readonly meets?: WildcardTest;
  /** Where its adapter has no effect. */
  readonly except?: { readonly where: string; readonly meets: WildcardTest };
  /** It reads the generated types, though it does more than check them. */
  readonly readsTypes?: boolean;
  /** Node's hook could go before its arguments. */
  readonly takesHook?: boolean;
}

export interface Tool {
  readonly name: string;
  readonly programs: readonly string[];
  /** The packages by which a project may have it, in production too. By default, they are named as its programs are. */
  readonly packages?: readonly string[];
  /** Its configs, less their extensions. */
  readonly configs?: readonly string[];
  /** The package whose version counts, and the least version that our adapter works with. */
  readonly least?: readonly [name: string, version: string];
  /** Whether the project uses it. By default, that is `isShown`: it has a config, or a script runs it. */
  isUsed?(setup: Setup, isShown: boolean, tool: Tool): boolean;
  /** It is installed apart from the project, so a production install has it too. */
  readonly isGlobal?: true;
  /** The names of the steps that load its adapter, if those aren't just its own programs. */
  readonly steps?: RegExp;
  /** Plans its adapter. A tool that has one is a host. */
  setUp?(setup: Setup, tool: Tool): unknown;
  /** By default, a host's command is of the kind `adapter`, and any other is `plain`. It gives nothing for one that loads no source. */
  judge?(command: Command, setup: Setup, usual: Judgement): Judgement | undefined;
}

export const listRuns = (setup: Setup, programs: readonly string[]): Command[] =>
  setup.commandsOf().filter(({ program }) => programs.includes(program));

/** A tool's configs: those with the usual names, and those that a script names. */
export function listConfigs(setup: Setup, { programs, configs = [] }: Tool): string[] {
  const named = listRuns(setup, programs).flatMap(({ args }) => valuesOfFlag(args, /^(-c|--config)$/));
  return [
    ...new Set([...setup.configs(...configs), ...setup.existing(named.map((name) => path.posix.normalize(name)))]),
  ];
}

/** Whether a wildcard is in one of these files, or in one that they load. */
export function loadedBy({ sources }: Setup, entries: readonly string[]): WildcardTest {
  let reached: ReadonlySet<string> | undefined;
  return ({ file }) => (reached ??= sources.graph.reachedFrom(entries)).has(file);
}

export const inTests = (setup: Setup): WildcardTest => loadedBy(setup, setup.sources.tests);
export const judgeTests: Tool['judge'] = (_, setup, usual) => ({ ...usual, meets: inTests(setup) });

export const IN_DECLARATIONS: Judgement['except'] = {
  where: 'in what is exported',
  meets: ({ isExported }) => isExported,
};
