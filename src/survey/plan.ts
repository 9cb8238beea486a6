// Joins syntax to the resolver. The plugin emits from the result; hosts, types and `explain` only read it.
import { WildcardError } from '../errors';
import { located, resolveWildcard, type Wildcard } from '../resolve';
import { Disk, type Reads } from '../disk';
import type { Project } from '../project/project';
import type { Value } from '../resolve/members/values';
import type { Found } from '../syntax';
import { NodeError } from '../syntax/site';

export type Plan = Found & { readonly reads: Reads } & (
    | { readonly status: 'ordinary' }
    | { readonly status: 'expanded'; readonly wildcard: Wildcard; readonly values: readonly Value[] }
    | { readonly status: 'failed'; readonly wildcard?: Wildcard; readonly error: NodeError }
  );

export function plan(found: Found, project: Project, disk = new Disk()): Plan {
  const { site } = found;
  let { source: node } = site;
  let wildcard: Wildcard | undefined;
  try {
    wildcard = site.dialect ? site.dialect(located(project), disk) : resolveWildcard(site, project, disk);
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
    return { ...found, reads: disk.reads, status: 'failed', wildcard, error: onNode };
  }
}
