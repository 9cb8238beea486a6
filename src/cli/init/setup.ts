// The package that is being set up, and the changes that are planned for it. Nothing here writes.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { Disk, statKind } from '../../core/fs';
import { getNodeValue } from 'jsonc-parser';
import { GitIgnore } from '../../project/gitignore';
import { messageOf, WildcardError } from '../../core/errors';
import { isRecord, isString } from '../../core/guards';
import { treeOf } from './json';
import { Unclear } from './lists';
import { ConfigScript } from './script';

export const NAME = 'babel-plugin-wildcard';
/** To install it again by name would fetch the unrelated package that has this name on npm. */
export const MOVE_TO_DEPENDENCIES = `move ${NAME} and @babel/core to "dependencies" in package.json and update your lockfile`;
const SCRIPT_EXTENSIONS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'];

/** Something that one tool lacks. */
export interface Need {
  readonly tool: string;
  /** Without it, the tool goes stale or fails. */
  readonly isVital: boolean;
  /** What the user must do, where we can't. */
  readonly advice?: string;
  /** The plan leaves the tool unable to compile a wildcard. */
  readonly isUnmet?: boolean;
  /** It concerns only the commands that name this config. */
  readonly config?: string;
}

export class Setup {
  readonly needs: Need[] = [];
  /** The tools that were found. */
  readonly tools = new Set<string>();
  /** By name. A file with no text is to go. */
  readonly changes = new Map<string, string | undefined>();
  /** By tool, why nothing may be changed for it. With `isFinal`, the way out is synced barrels. */
  readonly blocked = new Map<string, { readonly reason: string; readonly isFinal: boolean }>();
  /** The scripts that call esbuild or Bun. */
  readonly buildScripts = new Set<string>();
  /** The project uses synced barrels, so a tool that can't be set up is no failure. */
  usesBarrels = false;
  /** Once the plan is carried out, TypeScript finds the types of inline wildcards. */
  hasTypes = false;
  private readonly git: GitIgnore;
  /** By name, each file as it was when the plan first read it. */
  private readonly originals = new Map<string, Buffer>();
  readonly manifest: Readonly<Record<string, unknown>>;
  readonly scripts: readonly (readonly [name: string, command: string])[];

  constructor(readonly root: string) {
    this.readOriginal('package.json');
    this.manifest = new Disk().json(path.join(root, 'package.json'));
    this.git = new GitIgnore(root, new Disk());
    const scripts = Object.entries(isRecord(this.manifest.scripts) ? this.manifest.scripts : {});
    this.scripts = scripts.filter((it): it is [string, string] => isString(it[1]));
  }

  has(...packages: string[]): boolean {
    const lists = [this.manifest.dependencies, this.manifest.devDependencies].filter(isRecord);
    return packages.some((name) => lists.some((list) => Object.hasOwn(list, name)));
  }

  /** Whether a production install has a package. */
  isInProduction(name: string): boolean {
    return isRecord(this.manifest.dependencies) && Object.hasOwn(this.manifest.dependencies, name);
  }

  isIgnored(name: string): boolean {
    return this.git.ignores(path.resolve(this.root, name));
  }

  /** The names in the package's folder. */
  list(): string[] {
    return new Disk().peek(this.root).map((entry) => entry.spelling);
  }

  /** A script's line, with the changes so far. */
  scriptLine(name: string): string {
    const text = this.changes.get('package.json');
    const { scripts } = text === undefined ? this.manifest : getNodeValue(treeOf(text));
    return isRecord(scripts) && isString(scripts[name]) ? scripts[name] : '';
  }

  runs(command: string): boolean {
    return this.scripts.some(([, line]) => line.split(/[\s&|;"']+/).includes(command));
  }

  existing(names: readonly string[]): string[] {
    return names.filter((name) => statKind(path.join(this.root, name)) === 'file');
  }

  configs(...stems: string[]): string[] {
    return this.existing(stems.flatMap((stem) => SCRIPT_EXTENSIONS.map((ext) => `${stem}.${ext}`)));
  }

  /** The name for a new config in CommonJS. */
  commonJs(stem: string): string {
    return `${stem}.${this.manifest.type === 'module' ? 'cjs' : 'js'}`;
  }

  private readOriginal(name: string): Buffer {
    if (!this.originals.has(name)) this.originals.set(name, fs.readFileSync(path.resolve(this.root, name)));
    return this.originals.get(name)!;
  }

  /** The text that a file's change is made from. A file that the plan never read is taken to be new. */
  original(name: string): string | undefined {
    return this.originals.get(name)?.toString();
  }

  /** With the changes so far. */
  read(name: string): string {
    const bytes = this.changes.get(name) ?? this.readOriginal(name);
    if (!isString(bytes) && (!isUtf8(bytes) || bytes.includes(0))) throw new Unclear("it isn't in UTF-8");
    return bytes.toString();
  }

  /** Whether a file names one of our entries, other than in a comment. */
  mentions(name: string, entry: RegExp): boolean {
    const text = fs.readFileSync(path.resolve(this.root, name), 'utf8').replace(/^\s*(\/\/.*|\/\*[^]*?\*\/)/gm, '');
    return entry.test(text.replaceAll('\0', ''));
  }

  edit(name: string, change: (text: string) => string): void {
    const [before, after] = [this.read(name), change(this.read(name))];
    if (after !== before) this.changes.set(name, after);
  }

  editScript(name: string, change: (script: ConfigScript) => void): void {
    this.edit(name, (text) => {
      const script = new ConfigScript(text, name);
      change(script);
      return String(script);
    });
  }

  /** Plans what a tool lacks. If any part of that can't be done safely, none is, and the user gets `lines` to add. */
  need(tool: string, file: string, lines: string, plan: () => void, isVital = true): void {
    const before = new Map(this.changes);
    const block = this.blocked.get(tool);
    if (block) {
      const advice = `Nothing is changed for it, as ${block.reason}`;
      if (!this.needs.some((need) => need.advice === advice))
        this.needs.push({ tool, isVital: !block.isFinal, advice, isUnmet: true });
      return;
    }
    try {
      plan();
      this.needs.push({ tool, isVital });
    } catch (error) {
      if (!(error instanceof Unclear || error instanceof WildcardError)) throw error;
      this.changes.clear();
      for (const change of before) this.changes.set(...change);
      const reason = error instanceof Unclear ? messageOf(error) : "it can't be read without @babel/core";
      this.advise(tool, `${file} is left alone, as ${reason}. Add:`, lines, isVital);
    }
  }

  advise(tool: string, intro: string, lines = '', isVital = true, config?: string): void {
    const advice = lines ? `${intro}\n${lines.replace(/^/gm, '    ')}` : intro;
    this.needs.push({
      tool,
      advice,
      isVital: isVital && (!this.usesBarrels || tool === 'Packages'),
      isUnmet: isVital,
      config,
    });
  }
}
