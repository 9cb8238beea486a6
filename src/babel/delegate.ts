// Hands a file's wildcards over to our loader, under babel-loader with no adapter.
import type { BabelFile } from '@babel/core';
import { Delegation } from '../core/codegen/delegate';
import type { Target } from '../core/codegen/target';
import { applyToTree } from '../core/codegen/tree';
import { type BabelContext, carryOptions, type FileContext } from '../core/config';
import { ignoreUserError } from '../core/errors';
import { Disk, isScriptExtension, splitName } from '../core/fs';
import { optionsOf, readQuery } from '../core/options';
import type { FoundWildcard } from '../core/parse';
import { locateBare } from '../core/resolve/base/bare';
import { isOrdinaryBase, locate } from '../core/resolve/base/locate';
import { hasPattern, isForeign, splitSpecifier } from '../core/resolve/glob/specifier';
import { pluginCache } from '../service/bridge';
import { createRequester } from '../service/virtual-request';
import { takesVirtualModules } from './freshness';

/**
 * Only whether a specifier is an ordinary one is read from the disk: `./dir` may have an index, and `./logo+(1).png` may
 * be a file. What can't take a wildcard is left to be refused.
 */
function isDelegated({ syntax }: FoundWildcard, context: FileContext): boolean {
  if (syntax.refusal || syntax.dialect) return !syntax.refusal;
  if (isForeign(syntax.specifier)) return false;
  const typed = splitSpecifier(syntax.specifier).path;
  const disk = new Disk(pluginCache);
  if (!hasPattern(typed))
    return syntax.mayBeBare === true && locateBare(typed, context, disk, syntax.isNamespace) !== undefined;
  return typed.includes('*') || !ignoreUserError(() => isOrdinaryBase(locate(typed, context, disk)[0]));
}

export function findDelegated(found: readonly FoundWildcard[], context: BabelContext): Set<FoundWildcard> {
  if (context.adapted || context.importer === undefined || !takesVirtualModules(context.host)) return new Set();
  const delegated = found.filter((wildcard) => isDelegated(wildcard, context as FileContext));
  // The options are read only for a file with a wildcard.
  if (delegated.length === 0 || context.settings.allowStale) return new Set();
  return new Set(delegated);
}

/**
 * The importer's own, unless another loader has turned it into JavaScript before Babel. That one must not see the
 * virtual module, which ts-loader would take for a new text of the importer.
 */
function chooseExtension(importer: string, isTypeScript: boolean): string {
  const { ext } = splitName(importer);
  if (!isScriptExtension(ext)) return isTypeScript ? 'ts' : 'js';
  return isTypeScript ? ext : ext.replace(/tsx?$/, 'js');
}

export function delegate(
  file: BabelFile,
  wildcards: readonly FoundWildcard[],
  context: BabelContext,
  target: Target,
): Delegation {
  const importer = context.importer!;
  const extension = chooseExtension(importer, target.isTypeScript);
  const isScript = file.ast.program.sourceType === 'script' || extension === 'cjs';
  const request = createRequester(importer, extension);
  const { options, uncarried } = carryOptions(file.opts);
  // These matter only to a config that must be loaded again, and would make each request longer.
  const carried = uncarried
    ? { options, uncarried }
    : { options: { ...options, caller: undefined, envName: undefined } };
  const delegation = new Delegation(wildcards, {
    ...target,
    isScript,
    isLazy({ specifier }) {
      const query = ignoreUserError(() => readQuery(splitSpecifier(specifier).query));
      return optionsOf(context.settings, query?.settings).load === 'lazy';
    },
    requestFor: (outline, wanted) =>
      request({ outline, wanted, extension, isScript: isScript || undefined, ...carried }),
  });
  applyToTree(file.path, delegation.edits);
  return delegation;
}
