import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Value } from '../resolve/members/values';
import type { Found } from '../syntax';
import { exportedNames } from '../syntax/declarations';
import { rebind } from './bindings';
import { expandCall, expandImportEquals, isDirective } from './calls';
import { type Exported, expandExport } from './exports';
import { expandImport } from './imports';
import { type Babel, Output } from './output';
import { commentsOf, type Replacement, rewriteBody } from './program';

export interface Expansion extends Found {
  /** One for each of the site's asks. */
  readonly values: readonly Value[];
}

export interface Target {
  readonly program: NodePath<t.Program>;
  readonly babel: Babel;
  readonly isTypeScript: boolean;
  warn(message: string): void;
}

export function emit(expansions: readonly Expansion[], { program, babel, isTypeScript, warn }: Target): void {
  const output = new Output(babel, program.scope);
  const exported: Exported = { own: exportedNames(program.node.body, babel.types), starred: new Map(), warn };
  const replacements = new Map<t.Node, Replacement>();

  for (const { site, values, path } of expansions) {
    const { node } = site;
    if (path) {
      const expression = expandCall(site, values[0]!, output, path.scope);
      const comments = commentsOf(node, babel.types).filter((comment) => !isDirective(comment));
      node.innerComments = null;
      node.leadingComments = comments.length > 0 ? comments : null;
      path.replaceWith(expression);
      output.replaced.push(path);
    } else if (node.type === 'TSImportEqualsDeclaration')
      replacements.set(node, expandImportEquals(site, node, values[0]!, output));
    else if (site.form === 'export') replacements.set(node, expandExport(site, values, output, exported));
    else replacements.set(node, expandImport(site, values, output, isTypeScript));
  }

  const added = rewriteBody(program.node, replacements, output);
  rebind(program, [...replacements.keys()], added, output.replaced);
}
