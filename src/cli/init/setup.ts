// The package that is being set up, and the changes that are planned for it. Nothing here writes.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { getNodeValue } from 'jsonc-parser';
import { messageOf, WildcardError } from '../../core/errors';
import { Disk, statKind } from '../../core/fs';
import { isRecord, isString } from '../../core/guards';
import { GitIgnore } from '../../core/fs/gitignore';
import { dependsOn, type Manifest, spellCommand } from '../../project/packages';
import { type Command, listCommands } from './commands';
import { setValue, treeOf } from './editor/json';
import { Unclear } from './editor/lists';
import { ConfigScript } from './editor/script';
import type { ProjectSources } from './sources';

export const NAME = 'babel-plugin-wildcard';
/** Our command, as the source of a RegExp. */
export const OURS = '\\b(?:babel-wildcard|bpwc)';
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
}

export class Setup {
  readonly needs: Need[] = [];
  /** The names of the tools that were found. */
  readonly tools = new Set<string>();
  /** By name. A file with no text is to go. */
  changes = new Map<string, string | undefined>();
  /** By tool, why nothing may be changed for it. */
  readonly blocked = new Map<string, string>();
  /** Why new code should use synced lists. With such a reason, a tool that can't be set up is no failure. */
  obstacle: string | undefined;
  /** Otherwise it is the synced set-up, and `obstacle` says why. */
  isInline = false;
  /** The tsconfigs that find the types of inline wildcards, once the plan is carried out. */
  tsconfigs: readonly string[] = [];
  readonly manifest: Manifest;
  readonly scripts: ReadonlyMap<string, string>;
  /** The commands of the `build` script, or else of every `build:*`. */
  readonly build: readonly Command[];
  /** Our command, as the user would type it here. */
  readonly ours: string;
  private readonly git: GitIgnore;
  /** By name, each file as it was when the plan first read it. */
  private readonly originals = new Map<string, Buffer>();

  constructor(
    readonly root: string,
    readonly sources: ProjectSources,
  ) {
    this.readOriginal('package.json');
    this.manifest = new Disk().json(path.join(root, 'package.json'));
    this.ours = spellCommand(root);
    this.git = new GitIgnore(root, new Disk());
    const scripts = Object.entries(isRecord(this.manifest.scripts) ? this.manifest.scripts : {});
    this.scripts = new Map(scripts.filter((script): script is [string, string] => isString(script[1])));
    const parts = [...this.scripts.keys()].filter((name) => name.startsWith('build:'));
    this.build = this.commandsOf(this.scripts.has('build') ? ['build'] : parts);
  }

  has(...packages: string[]): boolean {
    return packages.some((name) => dependsOn(this.manifest, name));
  }

  /** Whether a production install has any of these packages. */
  isInProduction(...packages: string[]): boolean {
    return packages.some((name) => dependsOn({ dependencies: this.manifest.dependencies }, name));
  }

  isIgnored(name: string): boolean {
    return this.git.ignores(path.resolve(this.root, name));
  }

  /** Whether a path in package.json leads to what a build writes. */
  isOutput(name: string): boolean {
    const isCompiledLib = /^(\.\/)?lib\//.test(name) && this.list().includes('src');
    return (
      /^(\.\/)?(dist|build|out|\.output|\.next|node_modules)(\/|$)/.test(name) || isCompiledLib || this.isIgnored(name)
    );
  }

  /** The names in one of the package's folders. */
  list(folder = '.'): string[] {
    return new Disk().peek(path.join(this.root, folder)).map((entry) => entry.spelling);
  }

  commandsOf(scripts: Iterable<string> = this.scripts.keys()): Command[] {
    return [...scripts].flatMap((name) => listCommands(name, this.scripts));
  }

  /** A script's line, with the changes so far. */
  scriptLine(name: string): string {
    const text = this.changes.get('package.json');
    const { scripts } = text === undefined ? this.manifest : getNodeValue(treeOf(text));
    return isRecord(scripts) && isString(scripts[name]) ? scripts[name] : '';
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

  /** Whether a file has some text, other than in a comment. The changes so far count. */
  mentions(name: string, entry: RegExp): boolean {
    const text = this.changes.get(name) ?? fs.readFileSync(path.resolve(this.root, name), 'utf8');
    return entry.test(text.replace(/^[ \t\ufeff]*(\/\/.*|\/\*[^]*?\*\/)/gm, '').replaceAll('\0', ''));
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

  /** Plans a new file. */
  create(tool: string, name: string, text: string): void {
    this.need(tool, name, text, () => this.changes.set(name, text));
  }

  /** Plans a new line for a script of package.json, if it differs. */
  setLine(tool: string, name: string, line: string, isVital = true): void {
    const plan = (): void => this.edit('package.json', (text) => setValue(text, ['scripts', name], line));
    if (line !== this.scriptLine(name))
      this.need(tool, 'package.json', `"${name}": ${JSON.stringify(line)}`, plan, isVital);
  }

  /** Plans what a tool lacks. If any part of that can't be done safely, none is, and the user gets `lines` to add. */
  need(tool: string, file: string, lines: string, plan: () => void, isVital = true): void {
    const before = new Map(this.changes);
    if (this.blocked.has(tool)) return this.leave(tool, `Nothing is changed for it, as ${this.blocked.get(tool)}.`);
    try {
      plan();
      this.needs.push({ tool, isVital });
    } catch (error) {
      if (!(error instanceof Unclear || error instanceof WildcardError)) throw error;
      this.changes = before;
      const reason = error instanceof Unclear ? messageOf(error) : "it can't be read without @babel/core";
      this.advise(tool, `${file} is left alone, as ${reason}. Add:`, lines, isVital);
    }
  }

  /** Notes lines that the user must add by hand, or with `isVital` false, may. */
  advise(tool: string, intro: string, lines: string, isVital = true): void {
    const advice = `${intro}\n${lines.replace(/^/gm, '    ')}`;
    this.needs.push({ tool, advice, isVital: isVital && this.obstacle === undefined, isUnmet: isVital });
  }

  /** Notes that a tool is left unable to compile a wildcard. That is a fault only once it meets one. */
  leave(tool: string, advice?: string): void {
    if (!this.findUnmet(tool)) this.needs.push({ tool, advice, isVital: false, isUnmet: true });
  }

  findUnmet(tool: string): Need | undefined {
    return this.needs.find((need) => need.isUnmet && need.tool === tool);
  }
}
