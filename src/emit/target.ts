import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Babel } from '../exports/parser';

/** Its markup can use a script's names, out of Babel's sight. */
export const HAS_MARKUP = /\.(svelte|astro)$/;

export const MAY_DECORATE = /(?<!['"])@/;

/** The file that code is generated for. */
export interface Target {
  readonly program: NodePath<t.Program>;
  readonly babel: Babel;
  readonly isTypeScript: boolean;
  /** Its compiler knows `import type`, as TypeScript's and Flow's do. */
  readonly hasTypes: boolean;
  /** False where it surely has no decorator. */
  readonly mayDecorate: boolean;
  /** Part of it, such as a component's markup, is out of Babel's sight. */
  readonly isPartial: boolean;
  /** Types are written out too, for a compiler that will check them. */
  readonly writesTypes?: boolean;
  /** It is a declaration file. */
  readonly isAmbient?: boolean;
  warn(message: string): void;
}
