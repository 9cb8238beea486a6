import type * as t from '@babel/types';
import type { FoundWildcard } from '../parse';
import type { Value } from '../resolve/members/values';
import type { Wildcard } from '../resolve/wildcard';
import type { Findings } from './findings';

/** A wildcard whose members have been selected. */
export interface Checked extends FoundWildcard {
  readonly wildcard: Wildcard;
  /** One value for each of its bindings. */
  readonly values: readonly Value[];
  readonly findings: Findings;
}

export interface Problem {
  /** What a code frame or a line number points at. */
  readonly node: t.Node;
  /** The cause, and what to write. */
  readonly message: string;
  /** The program may yet be right, so this is a warning. Anything else stops the build. */
  readonly mayBeRight?: boolean;
}
