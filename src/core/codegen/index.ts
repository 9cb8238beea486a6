// Turns resolved values into edits. `tree.ts` applies them to Babel's tree, and `text.ts` to a source's text.
import type * as t from '@babel/types';
import type { FoundWildcard } from '../parse';
import { exportedNames } from '../parse/declarations';
import { calleeOf } from '../parse/static';
import { findContextTests } from '../parse/webpack';
import type { Value } from '../resolve/members/values';
import { expandCall, expandImportEquals } from './calls';
import { expandExport, type Exported } from './exports';
import { expandImport, expandImportType } from './imports';
import { nothing } from './nodes';
import { Output } from './output';
import type { Edits, StatementReplacement } from './program';
import type { Target } from './target';

export interface Expansion extends FoundWildcard {
  /** One value for each of the wildcard's bindings. */
  readonly values: readonly Value[];
}

export function createEdits(expansions: readonly Expansion[], target: Target): Edits {
  const { program, babel } = target;
  const output = new Output(babel, program.scope, target.takenNames, target.automocks);
  const exported: Exported = { own: exportedNames(program.node.body, babel.types), starred: new Map() };
  const replacements = new Map<t.Node, StatementReplacement>();

  for (const { syntax, values, path } of expansions) {
    const { node } = syntax;
    if (path) output.nodeReplacements.push({ origin: node, node: expandCall(syntax, values[0]!, output, path), path });
    else if (node.type === 'TSImportType') expandImportType(syntax, node, values[0]!, output);
    else if (node.type === 'TSImportEqualsDeclaration')
      replacements.set(node, expandImportEquals(syntax, node, values[0]!, output));
    else if (syntax.form === 'export') replacements.set(node, expandExport(syntax, values, output, exported, target));
    else replacements.set(node, expandImport(syntax, values, output, target));
  }
  if (expansions.some(({ syntax }) => calleeOf(syntax.node) === 'import.meta.webpackContext')) {
    for (const { path, isCondition } of findContextTests(program)) {
      const node: t.Expression = isCondition ? { type: 'BooleanLiteral', value: true } : nothing();
      output.nodeReplacements.push({ origin: path.node, node, path });
    }
  }
  return { replacements, output };
}
