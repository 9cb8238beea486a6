import path from 'node:path';
import type { BabelFile, PluginObj, PluginPass } from '@babel/core';
import { checkWildcard } from '../core/check';
import { createEdits } from '../core/codegen';
import type { Delegation } from '../core/codegen/delegate';
import { findJsxFactories, HAS_MARKUP, MAY_DECORATE, type Target } from '../core/codegen/target';
import { applyToTree } from '../core/codegen/tree';
import { VIRTUAL_MARK } from '../core/codegen/virtual-module';
import { type BabelContext, createContext, parsesWith, PLUGIN_NAME } from '../core/config';
import { computeDigest, type Expanded, type Resolution, resolveImport } from '../core/resolution';
import { absolutePaths, Disk, flattenDependencies } from '../core/fs';
import { type Babel, once, pluginUtils } from '../core/lazy';
import { readConfig, type Settings } from '../core/options';
import { findWildcards, type FoundWildcard } from '../core/parse';
import { findNeighbourExt } from '../core/parse/neighbours';
import { codeFrame, NodeError } from '../core/parse/syntax';
import { warn } from '../core/warnings';
import { announce, findHostSettings, isAdapterAtWork, pluginCache, wasExpanded } from '../service/bridge';
import { delegate, findDelegated } from './delegate';
import { keepFresh } from './freshness';
import { readKey } from './generation';

function framed<Result>(file: BabelFile, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof NodeError ? codeFrame(file, error) : error;
  }
}

function createTarget(file: BabelFile, context: BabelContext): Target {
  const isTypeScript = parsesWith(file.opts, 'typescript');
  return {
    program: file.path,
    babel: context.babel(),
    isTypeScript,
    hasTypes: isTypeScript || parsesWith(file.opts, 'flow'),
    mayDecorate: !file.code || MAY_DECORATE.test(file.code),
    isPartial: HAS_MARKUP.test(context.importer ?? ''),
    jsxFactories: findJsxFactories(file.ast, file.opts),
    automocks: context.host.automocks,
  };
}

/** Where an adapter has left `import * as X from './cave'` alone, its host loads cave/cave.js for that. */
const asLeftByAdapter = (found: FoundWildcard): FoundWildcard => ({
  ...found,
  syntax: { ...found.syntax, isNamespace: false },
});

function resolveFile(file: BabelFile, found: readonly FoundWildcard[], context: BabelContext): Resolution[] {
  const disk = new Disk(pluginCache);
  const resolutions = found.map((wildcard) => resolveImport(wildcard, context, disk.fork()));
  announce({ context, options: file.opts, digest: () => computeDigest(resolutions) });
  return resolutions;
}

function takeExpansions(file: BabelFile, resolutions: readonly Resolution[], context: BabelContext): Expanded[] {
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

function emitFile(file: BabelFile, expansions: readonly Expanded[], target: Target): void {
  const edits = createEdits(expansions, target);
  applyToTree(file.path, edits);
  // Left to itself, Babel 7 prints attributes in a form that no engine takes.
  if (edits.output.addsAttribute && file.opts.generatorOpts) file.opts.generatorOpts.importAttributesKeyword ??= 'with';
}

interface WildcardPass extends PluginPass {
  /** Set while the expansion waits for the traversal. */
  pending?: () => void;
  /** Set where our loader is to write the imports. */
  delegation?: Delegation;
}

function pluginObject(babel: Babel, config: Settings): PluginObj<WildcardPass> {
  function expand(pass: WildcardPass, file: BabelFile): void {
    const filename = file.opts.filename ?? '';
    const hostSettings = findHostSettings(filename);
    const neighbourExt = once(() => findNeighbourExt(file.ast.program, context.importer, new Disk(pluginCache)));
    const sources = { babel: () => babel, config, hostSettings, neighbourExt };
    const context: BabelContext = createContext(file.opts, sources, pluginCache);
    const isSecond = wasExpanded(context.importer, config);
    const target = once(() => createTarget(file, context));
    const found = findWildcards(file, babel.types, context).map(isSecond ? asLeftByAdapter : (wildcard) => wildcard);
    const delegated = findDelegated(found, context);
    const resolutions = resolveFile(
      file,
      found.filter((wildcard) => !delegated.has(wildcard)),
      context,
    );
    if (!isAdapterAtWork(filename)) keepFresh(file, resolutions, context, target);
    const expansions = takeExpansions(file, resolutions, context);
    if (delegated.size > 0) pass.delegation = delegate(file, [...delegated], context, target());
    if (expansions.length === 0) return;

    const say = (message: string, line: number): void => warn(`${context.importer}:${line}: ${message}`);
    for (const expansion of expansions) checkWildcard(expansion, file, context.settings.quiet ? undefined : say);
    // Metro's own `pre` must see the source as it was written.
    if (context.host.mapsSourceFirst) pass.pending = () => framed(file, () => emitFile(file, expansions, target()));
    else emitFile(file, expansions, target());
  }

  // `pre` runs before any plugin's visitors, so our place in the list makes no difference. The TypeScript preset
  // drops imports, and module-resolver rewrites them, as soon as the program is entered.
  function pre(this: WildcardPass, file: BabelFile): void {
    if (!file.code?.startsWith(VIRTUAL_MARK)) framed(file, () => expand(this, file));
  }
  // If its cache is on, @babel/register makes its key of the loaded plugins as JSON.
  pre.toJSON = readKey;

  return {
    name: PLUGIN_NAME,
    pre,
    visitor: {
      Program(_, pass) {
        const { pending } = pass;
        pass.pending = undefined;
        pending?.();
      },
      // By now the TypeScript preset has dropped what isn't used, and no import has become a `require` yet.
      ImportDeclaration: (_, pass) => pass.delegation?.narrow(),
    },
    // Other plugins drop imports as they leave the program.
    post() {
      this.delegation?.narrow();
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
