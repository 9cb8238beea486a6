import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Project } from '../project/project';
import { callSite, importTypeSite, isRequire } from './calls';
import { declarationSite } from './declarations';
import { globifySite } from './globify';
import type { Site } from './site';
import { calleeOf, isCall } from './static';
import { isInMockFactory } from './uses';
import { viteSite } from './vite';
import { webpackSite } from './webpack';

const DIALECTS = { vite: viteSite, webpack: webpackSite, globify: globifySite };

export interface Found {
  readonly site: Site;
  /** For a call. A declaration is replaced in the program's body. */
  readonly path?: NodePath;
}

/** Babel's file, or one whose paths and scopes are only made if they are asked for. */
export interface Parsed {
  readonly code: string;
  readonly ast: t.File;
  readonly path: NodePath<t.Program>;
  readonly scope?: Scope;
}

function startsWithRequire(node: t.Node): boolean {
  return isCall(node) && (isRequire(node.callee) || calleeOf(node) === 'require.context');
}

/** What the code around a call means for it. */
function inContext(site: Site, path: NodePath): Site {
  const isInTry = (at: NodePath): boolean => at.key === 'block' && at.parent.type === 'TryStatement';
  const scope = path.find((at) => isInTry(at) || at.isFunction());
  return {
    ...site,
    isOptional: site.loadsLast && scope !== null && isInTry(scope),
    isInMockFactory: isInMockFactory(path),
  };
}

/** Every piece of syntax in a file that may be a wildcard: declarations first, then calls. */
export function findSites(file: Parsed, types: typeof t, project: Project, withTypes = false): Found[] {
  const { code, ast, scope } = file;
  const found: Found[] = [];
  const mode = project.writesTypes ? 'written' : withTypes ? 'seen' : 'erased';
  for (const statement of ast.program.body) {
    const site = declarationSite(statement, mode, () => file.path.scope);
    if (site) found.push({ site });
  }

  // Babel may be given a tree with no text.
  const mayRequire = scope ? scope.hasGlobal('require') : code.includes('require');
  if (code && !mayRequire && !/\bimport\s*[(./]/.test(code)) return found;

  // A walk over bare nodes costs a small part of one over paths, which few files need.
  const calls = new Map<t.Node, Site>();
  const dialects = (project.settings.dialects ?? []).filter((name) => name !== project.host.dialect);
  types.traverseFast(ast.program, (node) => {
    const typeSite = mode !== 'erased' && node.type === 'TSImportType' && importTypeSite(node, mode === 'written');
    if (typeSite) found.push({ site: typeSite });
    if (!isCall(node) && node.type !== 'ImportExpression') return;
    const site = dialects.reduce((known, name) => known ?? DIALECTS[name](node, project), callSite(node));
    // A call that holds another may have claimed it already.
    if (site && !calls.has(site.node)) calls.set(site.node, site);
  });
  if (calls.size === 0) return found;
  file.path.traverse({
    // Inner calls come first, so that replacing one never strands another.
    exit(path) {
      const site = calls.get(path.node);
      if (site && !(startsWithRequire(path.node) && path.scope.getBinding('require')))
        found.push({ site: inContext(site, path), path });
    },
  });
  return found;
}
