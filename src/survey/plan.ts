// Joins syntax to the resolver. The plugin and the door emit from the result; types and `explain` only read it.
import { Disk, type Reads } from '../disk';
import { hash } from '../disk/io';
import { MissingBase, WildcardError } from '../errors';
import type { Project } from '../project/project';
import { located, resolveWildcard } from '../resolve';
import { eagerModulesOf, type Value } from '../resolve/members/values';
import { earlyReadWarnings } from '../resolve/members/warnings';
import type { Wildcard } from '../resolve/wildcard';
import type { Found, Parsed } from '../syntax';
import { adviceOn } from '../syntax/advice';
import { nameOf, NodeError, type Site } from '../syntax/site';

export type Plan = Found & { readonly reads: Reads } & (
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

export type Expanded = Plan & { readonly status: 'expanded' };

function absent({ specifier: request }: Site): Wildcard {
  return {
    bases: [],
    files: () => [],
    passedOver: () => [],
    select: () => ({ kind: 'missing', request }),
    warnings: () => [],
  };
}

function wildcardOf(site: Site, project: Project, disk: Disk): Wildcard | undefined {
  try {
    return site.dialect ? site.dialect(located(project), disk) : resolveWildcard(site, project, disk);
  } catch (error) {
    if (site.isOptional && error instanceof MissingBase) return absent(site);
    throw error;
  }
}

export function plan(found: Found, project: Project, disk = new Disk()): Plan {
  const { site } = found;
  let { source: node } = site;
  let wildcard: Wildcard | undefined;
  try {
    wildcard = wildcardOf(site, project, disk);
    if (!wildcard) return { ...found, reads: disk.reads, status: 'ordinary' };
    if (site.refusal) throw new WildcardError(site.refusal);
    const { select } = wildcard;
    const values = site.asks.map((ask) => {
      node = ask.want.kind === 'member' ? ask.node : site.source;
      return select(ask.want);
    });
    return { ...found, reads: disk.reads, status: 'expanded', wildcard, values };
  } catch (error) {
    if (!(error instanceof WildcardError)) throw error;
    const onNode = error instanceof NodeError ? error : new NodeError(node, error.message);
    const lost = error instanceof MissingBase ? error.prefix : undefined;
    return { ...found, reads: disk.reads, status: 'failed', wildcard, error: onNode, lost };
  }
}

export function warningsOf(expanded: Expanded, file: Parsed, importer: string): string[] {
  const { site, wildcard, values } = expanded;
  const kept = values.filter((_, at) => !site.asks[at]!.isType);
  const takesAll = site.asks.some((ask) => ask.want.kind !== 'member' && !ask.isType);
  const names = site.asks.filter((ask) => !ask.isType).map((ask) => ask.as && nameOf(ask.as));
  const early =
    site.form === 'export' && wildcard.exports ? earlyReadWarnings(kept, names, importer, wildcard.exports) : [];
  return [...new Set([...wildcard.warnings(kept, takesAll), ...early, ...adviceOn(expanded, values, file)])];
}

const orderOf = (values: readonly Value[]): string[] =>
  eagerModulesOf({ kind: 'array', items: values }).map((module) => module.path);

/** Empty for a source with no wildcard. It holds no absolute path and no time, so machines can share it. */
export function digestOf(plans: readonly Plan[]): string {
  const facts = plans.flatMap((it) =>
    it.status === 'ordinary'
      ? []
      : [it.status === 'expanded' ? [it.values, orderOf(it.values)] : [it.status, it.wildcard?.files()]],
  );
  // A module's number changes whenever a neighbour comes or goes, even one that this source doesn't use.
  return facts.length === 0
    ? ''
    : hash(
        JSON.stringify(facts, (key, value: unknown) => (key === 'order' ? undefined : value)),
        32,
      );
}
