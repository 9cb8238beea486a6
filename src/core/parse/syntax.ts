import type { BabelFile } from '@babel/core';
import type * as t from '@babel/types';
import type { FileContext } from '../config';
import { WildcardError } from '../errors';
import type { Disk } from '../fs';
import type { ResolveRequest } from '../resolve';
import type { Selection, Value } from '../resolve/members/values';
import type { Wildcard } from '../resolve/wildcard';

/** One name, or the whole object, that an import takes from a wildcard. */
export interface ImportBinding {
  readonly selection: Selection;
  /** Where an error about it points. */
  readonly node: t.Node;
  /** The name that it is bound to or exported as. `export *`, calls and bare imports have none. */
  readonly as?: t.Identifier | t.StringLiteral;
  /** It was written with `type`. Such bindings are only listed where types are written out. */
  readonly isType?: boolean;
}

/** A piece of syntax that may be a wildcard. Only the resolver can tell. */
export interface WildcardSyntax {
  /** The declaration or call that is to be replaced. */
  readonly node: t.Node;
  /** The node that holds the specifier. */
  readonly source: t.Node;
  readonly specifier: string;
  /** How the files that load up front are to be loaded. */
  readonly form: ResolveRequest['form'];
  readonly bindings: readonly ImportBinding[];
  /** For another tool's syntax, which follows that tool's rules. */
  readonly dialect?: (context: FileContext, disk: Disk) => Wildcard;
  readonly mayBeBare?: boolean;
  readonly isNamespace?: boolean;
  readonly list?: ResolveRequest['list'];
  /** Why this syntax can't take a wildcard. */
  readonly refusal?: string;
  /** Its imports go after the module's own, as the files of a webpack context load later than those. */
  readonly loadsLast?: boolean;
  /** A missing folder is an error at run time, for the `try` around it to catch. */
  readonly isOptional?: boolean;
  /** It stands in a `jest.mock` factory, which may only reach names that start with `mock`. */
  readonly isInMockFactory?: boolean;
}

/** Of a wildcard's values, one for each binding, those that weren't imported with `type`. */
export const withoutTypes = ({ bindings }: WildcardSyntax, values: readonly Value[]): Value[] =>
  values.filter((_, at) => !bindings[at]!.isType);

/** An error that points at one node rather than at a whole import. */
export class NodeError extends WildcardError {
  constructor(
    readonly node: t.Node,
    message: string,
  ) {
    super(message);
  }
}

export function codeFrame(file: BabelFile, error: NodeError): Error {
  return file.hub.buildError(error.node, error.message, Error);
}

/** A string, or a template literal with no `${}`. */
export function stringOf(node: t.Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}
