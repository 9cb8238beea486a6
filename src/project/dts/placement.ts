// Where a wildcard's declaration goes, so that each tsconfig finds those of its own sources and loads no others.
import path from 'node:path';
import type { FileContext } from '../../core/config';
import { Disk, isComponentFile, isInside, isRelative } from '../../core/fs';
import { isNativeModule } from '../../core/resolve/members/specifier';
import { OUTPUT, type ResolvedImport } from '../../service';
import { isFree } from './output';
import { describeLacks, type Tsconfig, type TypeScriptSetup } from './tsconfig';

export interface WildcardUse {
  readonly resolved: ResolvedImport;
  readonly context: FileContext;
  /** Its importer doesn't parse, so only the specifier is known. */
  readonly isGuess: boolean;
}

/** Whether a config's program has a file: it includes that file, or one that imports it. */
export type Loads = (config: Tsconfig, file: string) => boolean;

export class Placement {
  /** The configs that can't be kept apart until their `include` changes. */
  private readonly mixed = new Set<Tsconfig>();
  readonly modules: string;

  constructor(
    private readonly root: string,
    private readonly configs: TypeScriptSetup['configs'],
    private readonly loads: Loads,
  ) {
    this.modules = path.join(root, OUTPUT, 'modules');
  }

  /** The configs whose settings apply to a use. */
  configsFor({ context }: WildcardUse): readonly Tsconfig[] {
    if (this.configs.length === 1) return this.configs;
    const including = this.configs.filter((config) => config.includes(context.importer));
    return [including.filter(this.isSetUp), including].find((found) => found.length > 0) ?? [this.configs[0]];
  }

  private readonly isSetUp = (config: Tsconfig): boolean =>
    config.rootDirs.includes(path.join(this.root, OUTPUT, 'types'));

  /** The configs under which tsc reports a use that has no declaration. One that another extends may never be run. */
  listCheckers({ resolved: { syntax }, context: { importer } }: WildcardUse): Tsconfig[] {
    if (syntax.form === 'require' && syntax.node.type === 'CallExpression') return [];
    const including = this.configs.filter((config) => config.includes(importer) && config.checks(importer));
    // Whether a config includes a component is a guess, so one that is set up settles it.
    if (isComponentFile(importer) && including.some(this.isSetUp)) return including.filter(this.isSetUp);
    return including.filter((config) => this.isSetUp(config) || !including.some((other) => other.extends(config)));
  }

  /** Whether a config has the setting by which it would find a use's declaration. */
  serves(config: Tsconfig, use: WildcardUse): boolean {
    return this.findMirror(use, config)
      ? this.isSetUp(config)
      : config.includes(path.join(config.ownFolder ?? this.modules, 'names.d.ts'));
  }

  /**
   * The path under .wildcard/types at which TypeScript, by `rootDirs`, looks for a specifier, if a file can stand there.
   * That is best: it belongs to one folder, and captures no other import.
   */
  findMirror({ resolved: { syntax }, context }: WildcardUse, config: Tsconfig): string | undefined {
    const { root } = this;
    const { specifier } = syntax;
    if (!isRelative(specifier) || /[\\\0]/.test(specifier)) return undefined;
    const target = path.resolve(context.importer, '..', specifier);
    if (!isInside(root, target) || !isInside(root, context.importer)) return undefined;
    // TypeScript takes the longest of the `rootDirs` off the path, and tries what is left in each of the others.
    const holds = (folder: string): boolean =>
      isInside(folder, specifier.endsWith('/') ? target : path.dirname(target));
    const [longest = root] = [root, ...config.rootDirs].filter(holds).sort((a, b) => b.length - a.length);
    const segments = path.relative(isInside(root, longest) ? longest : root, target).split(path.sep);
    const isUnnameable = (name: string): boolean =>
      Buffer.byteLength(name) > 240 || (process.platform === 'win32' && /[*?"<>|:\p{Cc}]|[. ]$/u.test(name));
    if (segments.some(isUnnameable) || Buffer.byteLength(target) > 900) return undefined;

    const mirror = path.join(root, OUTPUT, 'types', ...segments);
    const mustNameFile =
      config.followsNode &&
      syntax.form !== 'require' &&
      (syntax.form === 'import()' || isNativeModule(context, new Disk()));
    // Jest takes any .ts file in __tests__ for a suite, so a package.json stands there, and points to the declaration.
    const isAmongTests = segments.includes('__tests__');
    if (mustNameFile && (isAmongTests || !specifier.endsWith('.js'))) return undefined;
    const file = mustNameFile
      ? `${mirror.slice(0, -3)}.d.ts`
      : path.join(mirror, isAmongTests ? 'package.json' : 'index.d.ts');
    return isFree(root, file) ? file : undefined;
  }

  /**
   * No `include` takes in a package.json, or the declaration that it points to. So one stands in a mirror's place where
   * a config would otherwise load it, and all its members, for another config's source.
   */
  hideMirror(mirror: string, uses: readonly WildcardUse[]): string {
    const isForeignTo = (config: Tsconfig): boolean =>
      config.includes(mirror) && !uses.some(({ context }) => config.includes(context.importer));
    if (mirror.endsWith('.json') || this.configs.length === 1 || !this.configs.some(isForeignTo)) return mirror;
    const pointer = path.join(path.dirname(mirror), 'package.json');
    if (path.basename(mirror) === 'index.d.ts' && isFree(this.root, pointer)) return pointer;
    this.noteMixed(mirror, this.listLoaders(uses));
    return mirror;
  }

  /**
   * Parts the uses of one specifier by the folder whose names.d.ts must declare it. Where each config has a folder of its
   * own, the specifier may mean something else in each. Every config includes the one in .wildcard/modules.
   */
  partByNameFolder(uses: readonly WildcardUse[]): Map<string, readonly WildcardUse[]> {
    const loaders = uses.map((use) => this.listLoaders([use]));
    if (loaders.some((configs) => configs.length === 0 || configs.some(({ ownFolder }) => ownFolder === undefined))) {
      this.noteMixed(path.join(this.modules, 'names.d.ts'), loaders.flat());
      return new Map([[this.modules, uses]]);
    }
    const usesFor = (folder: string): WildcardUse[] =>
      uses.filter((_, at) => loaders[at]!.some(({ ownFolder }) => ownFolder === folder));
    const folders = new Set(loaders.flat().map(({ ownFolder }) => ownFolder!));
    return new Map([...folders].map((folder) => [folder, usesFor(folder)]));
  }

  listNameFolders(): string[] {
    return [...new Set([this.modules, ...this.configs.flatMap(({ ownFolder }) => ownFolder ?? [])])];
  }

  /** What to change, if one config was given a declaration that only another needs. */
  advise(): string[] {
    const lines = [...this.mixed].map(
      ({ file, separateInclude }) =>
        `\n  ${path.relative(this.root, file)}: ${describeLacks({ lacks: { include: separateInclude } }).join('')}`,
    );
    return lines.length > 0
      ? [`For each config to see only the types of its own sources, write:${lines.join('')}`]
      : [];
  }

  /** Of the configs that take our declarations, those whose programs have any of these uses. */
  private listLoaders(uses: readonly WildcardUse[]): readonly Tsconfig[] {
    const setUp = this.configs.filter((config) => config.includes(path.join(this.modules, 'names.d.ts')));
    if (setUp.length < 2) return [];
    return setUp.filter((config) => uses.some(({ context }) => this.loads(config, context.importer)));
  }

  private noteMixed(file: string, loaders: readonly Tsconfig[]): void {
    const others = this.configs.filter((config) => config.includes(file) && !loaders.includes(config));
    if (loaders.length === 0 || others.length === 0) return;
    for (const config of [...loaders, ...others]) if (config.ownFolder === undefined) this.mixed.add(config);
  }
}
