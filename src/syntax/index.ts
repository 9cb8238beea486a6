import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Project } from '../resolve/project';
import { callSite, isRequire } from './calls';
import { declarationSite } from './declarations';
import type { Site } from './site';

export interface Found {
  readonly site: Site;
  /** For a call. A declaration is replaced in the program's body. */
  readonly path?: NodePath;
}

function startsWithRequire(node: t.Node): boolean {
  if (node.type !== 'CallExpression') return false;
  return isRequire(node.callee.type === 'MemberExpression' ? node.callee.object : node.callee);
}

/** Every piece of syntax in a file that may be a wildcard: declarations first, then calls. */
export function findSites(program: NodePath<t.Program>, types: typeof t, project: Project, withTypes = false): Found[] {
  const found: Found[] = [];
  for (const statement of program.node.body) {
    const site = declarationSite(statement, withTypes);
    if (site) found.push({ site });
  }

  // A walk over bare nodes costs a small part of one over paths, which few files need.
  const calls = new Map<t.Node, Site>();
  types.traverseFast(program.node, (node) => {
    if (node.type !== 'CallExpression' && node.type !== 'ImportExpression') return;
    const site = callSite(node);
    if (site) calls.set(node, site);
  });
  if (calls.size === 0) return found;
  program.traverse({
    // Inner calls come first, so that replacing one never strands another.
    exit(path) {
      const site = calls.get(path.node);
      if (site && !(startsWithRequire(path.node) && path.scope.getBinding('require'))) found.push({ site, path });
    },
  });
  return found;
}
