// From values to a draft of the new code. `tree.ts` puts it into Babel's tree, and `text.ts` into a source's text.
import type * as t from '@babel/types';
import type { Value } from '../resolve/members/values';
import type { Found } from '../syntax';
import { exportedNames } from '../syntax/declarations';
import { expandCall, expandImportEquals } from './calls';
import { type Exported, expandExport } from './exports';
import { expandImport, expandImportType } from './imports';
import { Output } from './output';
import type { Draft, Replacement } from './program';
import type { Target } from './target';

export interface Expansion extends Found {
  /** One for each of the site's asks. */
  readonly values: readonly Value[];
}

export function draftOf(expansions: readonly Expansion[], target: Target): Draft {
  const { program, babel, warn } = target;
  const output = new Output(babel, program.scope, target.takenNames);
  const exported: Exported = { own: exportedNames(program.node.body, babel.types), starred: new Map(), warn };
  const replacements = new Map<t.Node, Replacement>();

  for (const { site, values, path } of expansions) {
    const { node } = site;
    if (path) output.swaps.push({ origin: node, node: expandCall(site, values[0]!, output, path), path });
    else if (node.type === 'TSImportType') expandImportType(site, node, values[0]!, output);
    else if (node.type === 'TSImportEqualsDeclaration')
      replacements.set(node, expandImportEquals(site, node, values[0]!, output));
    else if (site.form === 'export') replacements.set(node, expandExport(site, values, output, exported, target));
    else replacements.set(node, expandImport(site, values, output, target));
  }
  return { replacements, output };
}
