// The package that is being set up, and the changes that are planned for it. Nothing here writes.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { getNodeValue } from 'jsonc-parser';
import { messageOf, WildcardError } from '../../../core/errors';
import { isRecord, isString } from '../../../core/guards';
import { spellCommand } from '../../../project/packages';
import { findHosts } from '../detect/hosts';
import { Package } from '../detect/package';
import type { ProjectSources } from '../detect/sources';
import { treeOf } from '../edit/json';
import { Unclear } from '../edit/lists';
import { ConfigScript } from '../edit/script';
import type { Host } from '../hosts/host';

/** Something that one tool lacks. */
export interface Need {
  readonly tool: string;
  /** Without it, the tool goes stale or fails. */
  readonly isVital: boolean;
  /** What the user must do, where we can't. */
  readonly advice?: string;
}

export class Setup extends Package {
  readonly hosts: readonly Host[];
  readonly needs: Need[] = [];
  /** By name. A file with no text is to go. */
  changes = new Map<string, string | undefined>();
  /** By tool, why nothing may be changed for it. */
  readonly blocked = new Map<string, string>();
  /** The hosts for which our plugin in the Babel config is enough, so that they can do without their adapters. */
  readonly served = new Set<string>();
  /** It is `undefined` under the inline set-up. */
  whySynced: string | undefined;
  /** The tsconfigs that find the types of inline wildcards, once the plan is carried out. */
  tsconfigs: readonly string[] = [];
  /** Our command, as the user would type it here. */
  readonly ours: string;
  /** By name, each file as it was when the plan first read it. */
  private readonly originals = new Map<string, Buffer>();

  constructor(
    root: string,
    readonly sources: ProjectSources,
  ) {
    super(root);
    this.readOriginal('package.json');
    this.ours = spellCommand(root);
    this.hosts = findHosts(this);
  }

  /** The changes so far count, here and in `textOf`. */
  protected override isFile(name: string): boolean {
    return this.changes.has(name) ? this.changes.get(name) !== undefined : super.isFile(name);
  }

  protected override textOf(name: string): string {
    return this.changes.get(name) ?? super.textOf(name);
  }

  /** A script's line, with the changes so far. */
  scriptLine(name: string): string {
    const text = this.changes.get('package.json');
    const { scripts } = text === undefined ? this.manifest : getNodeValue(treeOf(text));
    return isRecord(scripts) && isString(scripts[name]) ? scripts[name] : '';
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

  edit(name: string, change: (text: string) => string): void {
    const before = this.read(name);
    const after = change(before);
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

  /** Plans what a tool lacks. If any part of that can't be done safely, none is, and the user gets `lines` to add. */
  need(tool: string, file: string, lines: string, plan: () => void, isVital = true): void {
    const before = new Map(this.changes);
    if (this.blocked.has(tool)) return this.advise(tool, '', lines, isVital);
    try {
      plan();
      this.needs.push({ tool, isVital: isVital && !this.served.has(tool) });
    } catch (error) {
      if (!(error instanceof Unclear || error instanceof WildcardError)) throw error;
      this.changes = before;
      const reason = error instanceof Unclear ? messageOf(error) : "it can't be read without @babel/core";
      this.advise(tool, `${file} is left alone, as ${reason}. Add:`, lines, isVital);
    }
  }

  /** Notes lines that the user must add by hand, or with `isVital` false, may. */
  advise(tool: string, intro: string, lines: string, isVital = true): void {
    const block = this.blocked.get(tool);
    const advice = block ? `Nothing is changed for it, as ${block}.` : `${intro}\n${lines.replace(/^/gm, '    ')}`;
    // A tool that can't be set up is a fault only once there is a wildcard.
    const isExcused = this.served.has(tool) || (block !== undefined && this.sources.wildcards.length === 0);
    if (!this.needs.some((need) => need.tool === tool && need.advice === advice))
      this.needs.push({ tool, advice, isVital: isVital && !isExcused });
  }
}
