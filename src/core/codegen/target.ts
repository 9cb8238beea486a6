import type { TransformOptions } from '@babel/core';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { isRecord, isString } from '../guards';
import type { Babel } from '../lazy';

/** Its markup can use a script's names, out of Babel's sight. */
export const HAS_MARKUP = /\.(svelte|astro)$/;

export const MAY_DECORATE = /(?<!['"])@/;

/** The variables that compiled JSX may read: React, and those that a pragma names in a comment or a Babel config. */
export function findJsxFactories({ comments }: t.File, { plugins }: TransformOptions): string[] {
  const inComments = (comments ?? []).flatMap(({ value }) =>
    [...value.matchAll(/@jsx(?:Frag)?\s+(\S+)/g)].map((match) => match[1]),
  );
  const inConfig = (plugins ?? []).flatMap((plugin: unknown) =>
    isRecord(plugin) && isRecord(plugin.options) ? [plugin.options.pragma, plugin.options.pragmaFrag] : [],
  );
  return ['React', ...inComments, ...inConfig].filter(isString).map((factory) => factory.split('.')[0]!);
}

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
  readonly jsxFactories: readonly string[];
  /** Names that generated code may not bind. The scripts of one component share this set, and add to it. */
  readonly takenNames?: Set<string>;
  /** Types are written out too, for a compiler that will check them. */
  readonly writesTypes?: boolean;
  /** It is a declaration file. */
  readonly isAmbient?: boolean;
  /** The host can mock this file by looking at its exports. */
  readonly automocks?: boolean;
}
