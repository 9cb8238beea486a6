import type { template as Template } from '@babel/core';
import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { spellKey } from '../resolve/members/keys';
import { splitName } from '../disk/paths';
import type { Module } from '../resolve/members/values';
import { type Helper, HELPERS } from './helpers';
import { identifier, member } from './nodes';

export interface Babel {
  readonly types: typeof t;
  readonly template: typeof Template;
  readonly version: string;
}

/** What all the wildcards of one file share: its names, and what goes at its top. */
export class Output {
  /** Imports for the wildcards that stand in expressions. */
  readonly imports: t.Statement[][] = [];
  readonly helpers: t.Statement[] = [];
  /** Uses of generated bindings that stand in the user's own statements. */
  readonly replaced: NodePath[] = [];
  private readonly helperNames = new Map<Helper, string>();
  private readonly counts = new Map<string, number>();
  private readonly taken = new Set<string>();

  constructor(
    readonly babel: Babel,
    readonly scope: Scope,
  ) {}

  /** Babel's own `generateUid` counts up from 1 for each namesake, which is quadratic in a folder of `icon-N` files. */
  name(word: string): string {
    const { scope, taken } = this;
    let name = `_${word}`;
    while (taken.has(name) || scope.hasReference(name) || scope.hasGlobal(name)) {
      const count = (this.counts.get(word) ?? 1) + 1;
      this.counts.set(word, count);
      name = `_${word}${/\d$/.test(word) ? '_' : ''}${count}`;
    }
    taken.add(name);
    return name;
  }

  /** `_myFile` for my-file.js, and `_button` for Button/index.js. */
  nameFor({ path }: Module): string {
    const slash = path.lastIndexOf('/');
    const { stem } = splitName(path.slice(slash + 1));
    const word = stem === 'index' ? path.slice(path.lastIndexOf('/', slash - 1) + 1, slash) : stem;
    return this.name(spellKey([word], 'camel').replace(/\W/g, '') || 'file');
  }

  /** A built-in such as `Promise`, even where the file has a binding of that name. */
  global(name: string, scope = this.scope): t.Expression {
    return scope.getBinding(name) ? member(identifier('globalThis'), name) : identifier(name);
  }

  helper(helper: Helper): t.Identifier {
    let name = this.helperNames.get(helper);
    if (name === undefined) {
      this.helperNames.set(helper, (name = this.name(helper)));
      const code = HELPERS[helper].replace(/\b(Object|Error|Promise)\b/g, (it) =>
        this.scope.getBinding(it) ? `globalThis.${it}` : it,
      );
      this.helpers.push(this.babel.template.statement.ast(`function ${name}${code}`));
    }
    return identifier(name);
  }
}
