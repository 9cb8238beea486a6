// The user's own transformers.
import { pathToFileURL } from 'node:url';
import type { SyncTransformer } from '@jest/transform';
import { WildcardError } from '../../core/errors';
import { isString } from '../../core/guards';
import { load, resolveFrom, tryResolve } from '../../service';
import { type JestProjectConfig, type Upstream, type UserConfig, VIA } from './setup';

export type Transformer = Partial<SyncTransformer>;

type TransformerModule = Transformer & {
  default?: TransformerModule;
  createTransformer?(config: object): Transformer | Promise<Transformer>;
};

export const isKnown = (file: string): boolean => /(babel-|ts-|@swc[\\/])jest[\\/]/.test(file);

function create(loaded: TransformerModule, options: object): Transformer | Promise<Transformer> {
  const module = loaded.default ?? loaded;
  return module.createTransformer ? module.createTransformer(options) : module;
}

export class Upstreams {
  private readonly opened = new Map<string, Transformer>();
  private readonly lists = new WeakMap<JestProjectConfig, [RegExp, Upstream][]>();

  constructor(private readonly written: UserConfig) {}

  /** Jest's default is babel-jest, where neither the user nor a preset gives any. */
  find(filename: string, config: JestProjectConfig): Upstream | undefined {
    if (!this.lists.has(config)) {
      const given = config.transform.filter(([, file]) => file !== require.resolve('./transformer'));
      const isDefault = given.length === 0 && !this.written.transform;
      const all: readonly Upstream[] = isDefault
        ? [['\\.[jt]sx?$', resolveFrom('babel-jest', config.rootDir, VIA), {}]]
        : given;
      this.lists.set(
        config,
        all.map((upstream) => [new RegExp(upstream[0]), upstream]),
      );
    }
    return this.lists.get(config)!.find(([pattern]) => pattern.test(filename))?.[1];
  }

  open([, file, options = {}]: Upstream): Transformer {
    const id = JSON.stringify([file, options]);
    const transformer = this.opened.get(id) ?? create(load(file), options);
    if ('then' in transformer)
      throw new WildcardError(
        `${file} is slow to start, so withWildcard must know it early. List it in "transform" by its absolute path.`,
      );
    this.opened.set(id, transformer);
    return transformer;
  }

  /** Jest waits only while a transformer is being created, so one that needs to wait must be opened then. */
  async openEarly(): Promise<void> {
    for (const plugin of Object.values(this.written.transform ?? {})) {
      const [name, options = {}] = isString(plugin) ? [plugin] : plugin;
      const file = tryResolve(name.replace(/^<rootDir>/, this.written.rootDir ?? '.'), process.cwd());
      if (file === undefined || isKnown(file)) continue;
      // Jest may be importing it at this very moment, and then `require` would fail.
      const loaded = await import(pathToFileURL(file).href);
      this.opened.set(JSON.stringify([file, options]), await create(loaded.default ?? loaded, options));
    }
  }
}
