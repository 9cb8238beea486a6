// Resolves each wildcard that was found in a source. The plugin and the adapters generate code from the result, and
// `types` and `explain` only read it.
import type { BabelContext } from './config';
import { MissingBase, WildcardError } from './errors';
import { nameOf } from './exports/module';
import { type Dependencies, type Disk, hash } from './fs';
import type { FoundWildcard, Parsed } from './parse';
import { adviceOn, isUnusedObject } from './parse/advice';
import { NodeError, type WildcardSyntax } from './parse/syntax';
import { requireFilename, resolveWildcard } from './resolve';
import { eagerModulesOf, type Value } from './resolve/members/values';
import { earlyReadWarnings } from './resolve/members/warnings';
import type { Wildcard } from './resolve/wildcard';

export type Resolution = FoundWildcard & { readonly dependencies: Dependencies } & (
    | { readonly status: 'ordinary' }
    | { readonly status: 'expanded'; readonly wildcard: Wildcard; readonly values: readonly Value[] }
    | {
        readonly status: 'failed';
        readonly wildcard?: Wildcard;
        readonly error: NodeError;
        /** The start of the specifier, where no folder was found for it. */
        readonly lost?: string;
      }
  );

export type Expanded = Resolution & { readonly status: 'expanded' };

function absent({ specifier: request }: WildcardSyntax): Wildcard {
  return {
    bases: [],
    files: () => [],
    passedOver: () => [],
    select: () => ({ kind: 'missing', request }),
    warnings: () => [],
  };
}

function resolveSyntax(syntax: WildcardSyntax, context: BabelContext, disk: Disk): Wildcard | undefined {
  try {
    return syntax.dialect ? syntax.dialect(requireFilename(context), disk) : resolveWildcard(syntax, context, disk);
  } catch (error) {
    if (syntax.isOptional && error instanceof MissingBase) return absent(syntax);
    throw error;
  }
}

export function resolveImport(found: FoundWildcard, context: BabelContext, disk: Disk): Resolution {
  const { syntax } = found;
  let { source: node } = syntax;
  let wildcard: Wildcard | undefined;
  try {
    wildcard = resolveSyntax(syntax, context, disk);
    if (!wildcard) return { ...found, dependencies: disk.dependencies, status: 'ordinary' };
    if (syntax.refusal) throw new WildcardError(syntax.refusal);
    const { select } = wildcard;
    const values = syntax.bindings.map((binding) => {
      node = binding.selection.kind === 'member' ? binding.node : syntax.source;
      return select(binding.selection);
    });
    return { ...found, dependencies: disk.dependencies, status: 'expanded', wildcard, values };
  } catch (error) {
    if (!(error instanceof WildcardError)) throw error;
    const onNode = error instanceof NodeError ? error : new NodeError(node, error.message);
    const lost = error instanceof MissingBase ? error.prefix : undefined;
    return { ...found, dependencies: disk.dependencies, status: 'failed', wildcard, error: onNode, lost };
  }
}

export function collectWarnings(expanded: Expanded, file: Parsed, importer: string): string[] {
  const { syntax, wildcard, values } = expanded;
  const kept = values.filter((_, at) => !syntax.bindings[at]!.isType);
  const takesAll = syntax.bindings.some((binding) => binding.selection.kind !== 'member' && !binding.isType);
  const names = syntax.bindings.filter((binding) => !binding.isType).map((binding) => binding.as && nameOf(binding.as));
  const early =
    syntax.form === 'export' && wildcard.exports ? earlyReadWarnings(kept, names, importer, wildcard.exports) : [];
  const usage = { takesAll, isUnused: () => isUnusedObject(syntax, file, importer) };
  return [...new Set([...wildcard.warnings(kept, usage), ...early, ...adviceOn(expanded, file, importer)])];
}

const orderOf = (values: readonly Value[]): string[] =>
  eagerModulesOf({ kind: 'array', items: values }).map((module) => module.path);

/** Empty for a source with no wildcard. It holds no absolute path and no time, so machines can share it. */
export function computeDigest(resolutions: readonly Resolution[]): string {
  const facts = resolutions.flatMap((found) => {
    if (found.status === 'ordinary') return [];
    return [
      found.status === 'expanded' ? [found.values, orderOf(found.values)] : [found.status, found.wildcard?.files()],
    ];
  });
  // A module's number changes whenever a neighbour comes or goes, even one that this source doesn't use.
  const text = JSON.stringify(facts, (key, value: unknown) => (key === 'order' ? undefined : value));
  return facts.length === 0 ? '' : hash(text, 32);
}
