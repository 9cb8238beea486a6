import path from 'node:path';
import type { BabelFile, PluginObj, PluginPass } from '@babel/core';
import { createEdits } from '../core/codegen';
import { findJsxFactories, HAS_MARKUP, MAY_DECORATE } from '../core/codegen/target';
import { applyToTree } from '../core/codegen/tree';
import { type BabelContext, createContext, parsesWith, PLUGIN_NAME } from '../core/config';
import { collectWarnings, computeDigest, type Expanded, resolveImport } from '../core/resolution';
import { absolutePaths, Disk, flattenDependencies } from '../core/fs';
import { type Babel, pluginUtils } from '../core/lazy';
import { readConfig, type Settings } from '../core/options';
import { findWildcards } from '../core/parse';
import { mockWarnings } from '../core/parse/advice';
import { codeFrame, NodeError } from '../core/parse/syntax';
import { warn, warnOnce } from '../core/warnings';
import { announce, findHostSettings, isAdapted, pluginCache, wasExpanded } from '../service/bridge';

function framed<Result>(file: BabelFile, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof NodeError ? codeFrame(file, error) : error;
  }
}

function resolveFile(file: BabelFile, context: BabelContext): Expanded[] {
  const disk = new Disk(pluginCache);
  const resolutions = findWildcards(file, context.babel().types, context).map((found) =>
    resolveImport(found, context, disk.fork()),
  );
  announce({ context, options: file.opts, digest: () => computeDigest(resolutions) });
  for (const resolution of resolutions) if (resolution.status === 'failed') throw resolution.error;
  const expansions = resolutions.filter((resolution) => resolution.status === 'expanded');
  const metadata = expansions.map(({ syntax, wildcard, dependencies }) => ({
    specifier: syntax.specifier,
    // Few callers read these, and to list them would cost each importer as much as the folder is large.
    get files() {
      return absolutePaths(path.dirname(context.importer ?? ''), wildcard.files());
    },
    get folders() {
      return [...flattenDependencies(dependencies).folders];
    },
  }));
  Object.assign(file.metadata, { wildcard: metadata });
  return expansions;
}

function emitFile(
  file: BabelFile,
  expansions: readonly Expanded[],
  context: BabelContext,
  say: (message: string) => void,
): void {
  const isTypeScript = parsesWith(file.opts, 'typescript');
  const edits = createEdits(expansions, {
    program: file.path,
    babel: context.babel(),
    isTypeScript,
    hasTypes: isTypeScript || parsesWith(file.opts, 'flow'),
    mayDecorate: !file.code || MAY_DECORATE.test(file.code),
    isPartial: HAS_MARKUP.test(context.importer ?? ''),
    jsxFactories: findJsxFactories(file.ast, file.opts),
    warn: say,
  });
  applyToTree(file.path, edits);
  // Left to itself, Babel 7 prints attributes in a form that no engine takes.
  if (edits.output.addsAttribute && file.opts.generatorOpts) file.opts.generatorOpts.importAttributesKeyword ??= 'with';
}

interface WildcardPass extends PluginPass {
  /** Set while the expansion waits for the traversal. */
  pending?: () => void;
}

function pluginObject(babel: Babel, config: Settings): PluginObj<WildcardPass> {
  let isKeyed = false;

  function warnIfUnadapted({ host: { name, adapter }, adapted }: BabelContext): void {
    const hasCache = name !== '@babel/register' || (isKeyed && !process.env.BABEL_DISABLE_CACHE);
    if (adapted || isAdapted(name) || adapter === undefined || !hasCache) return;
    warnOnce(
      `${name} caches each file by its text, so a wildcard will miss files that come and go. ` +
        `Add ${adapter}. The "quiet" option turns this warning off.`,
    );
  }

  // `pre` runs before any plugin's visitors, so our place in the list makes no difference. The TypeScript preset
  // drops imports, and module-resolver rewrites them, as soon as the program is entered.
  function pre(this: WildcardPass, file: BabelFile): void {
    const hostSettings = findHostSettings(file.opts.filename ?? '');
    const context = createContext(file.opts, { babel: () => babel, config, hostSettings }, pluginCache);
    const isSecond = wasExpanded(context.importer, config);
    const expansions = framed(file, () => resolveFile(file, context));
    const say = (message: string): void =>
      context.settings.quiet ? undefined : warn(`${context.importer}: ${message}`);
    if (!isSecond) mockWarnings(file, babel.types).forEach(say);
    if (expansions.length === 0) return;
    if (!context.settings.quiet) {
      expansions.flatMap((expansion) => collectWarnings(expansion, file, context.importer!)).forEach(say);
      warnIfUnadapted(context);
    }
    const emit = (): void => framed(file, () => emitFile(file, expansions, context, say));
    // Metro's own `pre` must see the source as it was written.
    if (context.host.mapsSourceFirst) this.pending = emit;
    else emit();
  }
  // @babel/register tells no plugin whether its cache is on. If it is, it makes its key of all the options, as JSON.
  pre.toJSON = (): void => void (isKeyed = true);

  return {
    name: PLUGIN_NAME,
    pre,
    visitor: {
      Program(_, pass) {
        const { pending } = pass;
        pass.pending = undefined;
        pending?.();
      },
    },
  };
}

export function plugin(api: object, config: object = {}, dirname = ''): object {
  if (!('version' in Object(api))) {
    throw new Error(
      "'babel-plugin-wildcard' is the Babel plugin, which only Babel may call. " +
        "For Vite, import wildcard from 'babel-plugin-wildcard/vite', and for Rollup from 'babel-plugin-wildcard/rollup'.",
    );
  }
  const declared = pluginUtils().declare((babel): PluginObj => {
    babel.assertVersion('^7.22.0 || ^8.0.0');
    return pluginObject(babel, readConfig(config));
  });
  return declared(api, config, dirname);
}
