// Resolves each wildcard that was found in a source. The plugin and the adapters generate code from the result, and
// `types` and `explain` only read it.
import { type Findings, inspect } from './check/findings';
import type { BabelContext } from './config';
import { MissingBase, WildcardError } from './errors';
import { type Dependencies, type Disk, hash } from './fs';
import type { FoundWildcard } from './parse';
import { NodeError, type WildcardSyntax, withoutTypes } from './parse/syntax';
import { requireFilename, resolveWildcard } from './resolve';
import { eagerModulesOf, type Value } from './resolve/members/values';
import type { Wildcard } from './resolve/wildcard';

export type Resolution = FoundWildcard & { readonly dependencies: Dependencies } & (
    | { readonly status: 'ordinary' }
    | {
        readonly status: 'expanded';
        readonly wildcard: Wildcard;
        readonly values: readonly Value[];
        readonly findings: Findings;
      }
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

/** A synced list has its own checks, and an import of types loads nothing. */
function inspectValues(syntax: WildcardSyntax, { scanned }: Wildcard, values: readonly Value[]): Findings {
  const loaded = withoutTypes(syntax, values);
  const takesAll = syntax.bindings.some(({ selection, isType }) => selection.kind !== 'member' && !isType);
  return scanned && !syntax.list && loaded.length > 0 ? inspect(scanned, loaded, takesAll) : {};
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
    const findings = inspectValues(syntax, wildcard, values);
    return { ...found, dependencies: disk.dependencies, status: 'expanded', wildcard, values, findings };
  } catch (error) {
    if (!(error instanceof WildcardError)) throw error;
    const onNode = error instanceof NodeError ? error : new NodeError(node, error.message);
    const lost = error instanceof MissingBase ? error.prefix : undefined;
    return { ...found, dependencies: disk.dependencies, status: 'failed', wildcard, error: onNode, lost };
  }
}

const orderOf = (values: readonly Value[]): string[] =>
  eagerModulesOf({ kind: 'array', items: values }).map((module) => module.path);

/** Empty for a source with no wildcard. It holds no absolute path and no time, so machines can share it. */
export function computeDigest(resolutions: readonly Resolution[]): string {
  const facts = resolutions.flatMap((found) => {
    if (found.status === 'ordinary') return [];
    return [
      found.status === 'expanded'
        ? [found.values, orderOf(found.values), found.findings]
        : [found.status, found.wildcard?.files()],
    ];
  });
  // A module's number changes whenever a neighbour comes or goes, even one that this source doesn't use.
  const text = JSON.stringify(facts, (key, value: unknown) => (key === 'order' ? undefined : value));
  return facts.length === 0 ? '' : hash(text, 32);
}
