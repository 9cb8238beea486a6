// A package as `init` sees it: its dependencies, and the files beside its package.json.
import fs from 'node:fs';
import path from 'node:path';
import { Disk, statKind } from '../../../core/fs';
import { GitIgnore } from '../../../core/fs/gitignore';
import { dependsOn, type Manifest } from '../../../project/packages';

const SCRIPT_EXTENSIONS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'];

export class Package {
  readonly manifest: Manifest;
  private readonly git: GitIgnore;

  constructor(readonly root: string) {
    this.manifest = new Disk().json(path.join(root, 'package.json'));
    this.git = new GitIgnore(root, new Disk());
  }

  has(...packages: readonly string[]): boolean {
    return packages.some((name) => dependsOn(this.manifest, name));
  }

  /** Whether a production install has any of these packages. */
  isInProduction(...packages: readonly string[]): boolean {
    return packages.some((name) => dependsOn({ dependencies: this.manifest.dependencies }, name));
  }

  isIgnored(name: string): boolean {
    return this.git.ignores(path.resolve(this.root, name));
  }

  /** The names in one of the package's folders. */
  list(folder = '.'): string[] {
    return new Disk().peek(path.join(this.root, folder)).map((entry) => entry.spelling);
  }

  /** Those of these files that are there. `vite.config.*` stands for that name with any script's extension. */
  existing(...names: readonly string[]): string[] {
    const spell = (name: string): string[] =>
      name.endsWith('.*') ? SCRIPT_EXTENSIONS.map((ext) => name.slice(0, -1) + ext) : [name];
    return names.flatMap(spell).filter((name) => this.isFile(name));
  }

  /** Whether a file has some text, other than in a comment. */
  mentions(name: string, entry: RegExp): boolean {
    return entry.test(
      this.textOf(name)
        .replace(/^[ \t\ufeff]*(\/\/.*|\/\*[^]*?\*\/)/gm, '')
        .replaceAll('\0', ''),
    );
  }

  protected isFile(name: string): boolean {
    return statKind(path.resolve(this.root, name)) === 'file';
  }

  protected textOf(name: string): string {
    return fs.readFileSync(path.resolve(this.root, name), 'utf8');
  }
}
