// Accounts for each script in package.json, and plans the changes to their lines.
import path from 'node:path';
import { includesFile } from '../../core/resolve/base/tsconfig';
import { listCommands } from './commands';
import { setValue } from './json';
import { type ScriptStep, toSteps } from './programs';
import type { InlineWildcard, ProjectSources } from './project-sources';
import { MOVE_TO_DEPENDENCIES, NAME, type Setup } from './setup';

/** From worst to best. A script gets the worst of its steps. */
const VERDICTS = ['synced barrels only', 'needs this by hand', 'not known', 'wildcards work'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface ScriptAccount {
  readonly name: string;
  readonly verdict: Verdict;
  /** The steps that have that verdict. */
  readonly steps: readonly ScriptStep[];
}

/** npm runs these in a production install. */
const PRODUCTION = ['start', 'install', 'prepare'];
const HOOK = new RegExp(` --import[ =]${NAME}/node\\b`, 'g');
const OUR_COMMAND = /\b(?:babel-wildcard|bpwc) (types|sync)\b(?! --check)(?: && )?/;

export class Scripts {
  private readonly steps = new Map<string, ScriptStep[]>();
  /** The build, or the program in production, has no adapter. So an inline wildcard could pass its checks and not run. */
  readonly needsBarrels: boolean;

  constructor(
    private readonly setup: Setup,
    private readonly sources: ProjectSources,
    /** Other packages compile this one's source. */
    isSourceShared: boolean,
  ) {
    const scripts = new Map(setup.scripts);
    for (const name of scripts.keys()) this.steps.set(name, toSteps(listCommands(name, scripts), setup));
    // npm runs `postinstall` even where there is no `install`.
    this.steps.set('install', toSteps(listCommands('install', scripts), setup));
    const lacksAdapter = (step: ScriptStep, name: string): boolean =>
      (step.support === 'barrels' || (step.support === 'hook' && name === 'start')) &&
      (step.role === 'build'
        ? step.reach !== 'exports'
        : step.role === 'run' && name === 'start' && this.runsProject(step));
    this.needsBarrels =
      isSourceShared || [...this.steps].some(([name, steps]) => steps.some((step) => lacksAdapter(step, name)));
  }

  /** The steps that work in a production install today, and would fail if they needed a package that it lacks. */
  productionSteps(): ScriptStep[] {
    const { setup } = this;
    if (setup.isInProduction(NAME)) return [];
    const isServer = ({ tool, command }: ScriptStep): boolean => tool === 'Metro' || command.args[0] === 'dev';
    const packageOf = ({ tool, command: { program } }: ScriptStep): string =>
      tool === '@babel/register'
        ? tool
        : ({ 'babel-node': '@babel/node', babel: '@babel/cli', nuxi: 'nuxt' }[program] ?? program);
    return PRODUCTION.flatMap((name) => this.steps.get(name) ?? []).filter(
      (step) => !isServer(step) && setup.isInProduction(packageOf(step)),
    );
  }

  /** A script that runs a file of its own, such as a release script, isn't running the project's code. */
  private runsProject({ reach, command }: ScriptStep): boolean {
    if (typeof reach !== 'object' || !('entries' in reach)) return true;
    const isMain = /^(start|dev|serve|test)\b/.test(command.script);
    if (isMain && this.allSteps().every((step) => step.support !== 'adapter' || step.role === 'test')) return true;
    const top = (file: string): string => path.relative(this.setup.root, path.dirname(file)).split(path.sep)[0]!;
    const own = top(path.resolve(this.setup.root, reach.entries[0]!));
    return [...this.sources.reachedFrom(reach.entries)].some((file) => top(file) !== own || (isMain && own === 'src'));
  }

  private allSteps(): ScriptStep[] {
    return [...this.steps.values()].flat();
  }

  private editLine(tool: string, name: string, change: (line: string) => string, isVital: boolean): void {
    const { setup } = this;
    const line = change(setup.scriptLine(name));
    const plan = (): void => setup.edit('package.json', (text) => setValue(text, ['scripts', name], line));
    if (line !== setup.scriptLine(name))
      setup.need(tool, 'package.json', `"${name}": ${JSON.stringify(line)}`, plan, isVital);
  }

  /** The scripts whose own lines run when `start` does. */
  private startScripts(): Set<string> {
    return new Set(listCommands('start', new Map(this.setup.scripts)).map((command) => command.script));
  }

  /** Adds Node's hook, where nothing builds the sources and nothing runs them in production. */
  planHook(): void {
    const { setup } = this;
    const isBuilt = [...setup.tools].some((tool) => !/^(Jest|Vitest)$/.test(tool)) || setup.runs('babel');
    const hookable = this.needsBarrels || isBuilt ? [] : this.allSteps().filter((it) => it.support === 'hook');
    if (hookable.length > 0 || setup.scripts.some(([, line]) => line.includes(`${NAME}/node`))) setup.tools.add('Node');
    for (const name of new Set(hookable.map((step) => step.command.script))) {
      const ends = hookable.filter((it) => it.command.script === name).map((it) => it.command.end!);
      const insert = (line: string, end: number): string => {
        const at = end + (/^ watch\b/.exec(line.slice(end))?.[0].length ?? 0);
        return `${line.slice(0, at)} --import ${NAME}/node${line.slice(at)}`;
      };
      this.editLine('Node', name, (line) => [...new Set(ends)].sort((a, b) => b - a).reduce(insert, line), true);
    }
  }

  /** Version 8.0 put our hook, and `types`, in `start`. A production install then can't start. */
  planMend(): void {
    const { setup } = this;
    for (const name of setup.isInProduction(NAME) ? [] : this.startScripts()) {
      const line = setup.scriptLine(name);
      const mended =
        /^(pre)?start$/.test(name) || line.includes(`${NAME}/node`)
          ? line.replace(HOOK, '').replace(/\b(babel-wildcard|bpwc) types && /, '')
          : line;
      if (mended === line) continue;
      const wildcards = this.sources.wildcards.map((it) => it.place);
      if (wildcards.length === 0) this.editLine('Node', name, () => mended, false);
      else
        setup.advise(
          'Node',
          `"${name}" needs ${NAME}, which a production install lacks. Either ${MOVE_TO_DEPENDENCIES}, or turn the wildcards (${wildcards[0]}${wildcards.length > 1 ? ' and others' : ''}) into synced barrels or expand them, and write:`,
          `"${name}": ${JSON.stringify(mended)}`,
          false,
        );
    }
  }

  /** Puts one of our commands just before the first step of each script that needs it. */
  planPrefix(ours: 'sync' | 'types', needs: (step: ScriptStep) => boolean): void {
    const { setup } = this;
    const hasTypeScript = setup.existing(['tsconfig.json']).length === 0 || setup.isInProduction('typescript');
    const worksInProduction = ({ command: { program } }: ScriptStep): boolean =>
      !setup.isInProduction(NAME) && hasTypeScript && setup.isInProduction(program === 'tsc' ? 'typescript' : program);
    const barred = new Set([...this.startScripts(), ...this.productionSteps().map((it) => it.command.script)]);
    for (const [name] of setup.scripts.filter(([it]) => !barred.has(it))) {
      const line = setup.scriptLine(name);
      const present = OUR_COMMAND.exec(`${line} ${setup.scriptLine(`pre${name}`)}`)?.[1];
      const commands = listCommands(name, new Map([[name, line]]));
      const step = toSteps(commands, setup).find(needs);
      if (!step || present === 'sync' || present === ours || worksInProduction(step)) continue;
      // After `||` or `|`, a command of ours would change what runs.
      const at = /(^|&&)\s*$/.test(line.slice(0, step.command.start ?? 0)) ? (step.command.start ?? 0) : 0;
      const tool = ours === 'sync' ? 'Synced barrels' : 'TypeScript';
      this.editLine(tool, name, () => `${line.slice(0, at)}babel-wildcard ${ours} && ${line.slice(at)}`, false);
    }
  }

  private judge({ support, tool, command }: ScriptStep): Verdict {
    const { setup } = this;
    const need = setup.needs.find(
      (it) => it.tool === tool && it.isUnmet && command.args.join(' ').includes(it.config ?? ''),
    );
    if (support === 'output') {
      const builds = this.allSteps().filter((it) => it.role === 'build' && it.reach !== 'exports');
      return VERDICTS.find((verdict) => builds.some((it) => this.judge(it) === verdict)) ?? 'not known';
    }
    if (support === 'unknown') return 'not known';
    const isHooked = setup.scriptLine(command.script).includes(`${NAME}/node`);
    const wasHooked = new Map(setup.scripts).get(command.script)?.includes(`${NAME}/node`);
    if (support === 'barrels' || ((support === 'hook' || wasHooked) && !isHooked)) return 'synced barrels only';
    if (need) return need.isVital ? 'needs this by hand' : support === 'any' ? 'wildcards work' : 'synced barrels only';
    if (support === 'any' || support === 'hook') return 'wildcards work';
    const isSetUp = setup.tools.has(tool) || (tool === 'Vitest' && setup.tools.has('Vite'));
    return isSetUp ? 'wildcards work' : support === 'types' ? 'synced barrels only' : 'not known';
  }

  /** A line for each script that builds, tests, checks or runs the code, once the plan is made. */
  account(): ScriptAccount[] {
    return this.setup.scripts.flatMap(([name]) => {
      const steps = this.steps
        .get(name)!
        .filter((it) => (it.reach !== 'none' || it.support !== 'any') && this.runsProject(it));
      const verdict = VERDICTS.find((it) => steps.some((step) => this.judge(step) === it));
      return verdict ? [{ name, verdict, steps: steps.filter((step) => this.judge(step) === verdict) }] : [];
    });
  }

  /** Each inline wildcard that a script can't compile, with the names of those scripts. */
  findUncompiled(): { wildcard: InlineWildcard; scripts: string[] }[] {
    const meets = (step: ScriptStep, { file, isExported }: InlineWildcard): boolean => {
      const { reach, support, role } = step;
      if (reach === 'none' || support === 'output' || (support === 'types' && this.setup.hasTypes)) return false;
      if (reach === 'exports') return isExported;
      if (reach === undefined)
        return role === 'test' ? this.sources.reachedFromTests().has(file) : !this.sources.isTest(file);
      if ('tsconfigs' in reach)
        return reach.tsconfigs.some(
          (it) => includesFile(it, file) || this.sources.reachedFrom(it.config.files ?? []).has(file),
        );
      return this.sources.reachedFrom(reach.entries).has(file);
    };
    return this.sources.wildcards.flatMap((wildcard) => {
      const fails = (step: ScriptStep): boolean => this.judge(step) === 'synced barrels only' && meets(step, wildcard);
      const scripts = this.setup.scripts.map(([name]) => name).filter((name) => this.steps.get(name)!.some(fails));
      return scripts.length > 0 ? [{ wildcard, scripts }] : [];
    });
  }
}
