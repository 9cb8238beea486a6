import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { splitName } from '../fs';
import type { Babel } from '../lazy';
import type { WildcardSyntax } from '../parse/syntax';
import { toKey } from '../resolve/members/keys';
import type { Module } from '../resolve/members/values';
import { type Helper, HELPERS } from './helpers';
import { identifier, member } from './nodes';

/** A node that takes the place of part of one of the user's own statements. */
export interface NodeReplacement {
  readonly origin: t.Node;
  readonly node: t.Node;
  readonly path?: NodePath;
}

/** What all the wildcards of one file share: its names, and what goes at its top. */
export class Output {
  /** Imports for the wildcards that stand in expressions. */
  readonly imports: t.Statement[][] = [];
  /** The same, for imports that must come after the module's own. */
  readonly lastImports: t.Statement[][] = [];
  /** These go at the end. */
  readonly helpers: t.Statement[] = [];
  readonly nodeReplacements: NodeReplacement[] = [];
  /** Comments that were copied into the generated calls. */
  readonly copied = new Set<t.Comment>();
  /** An import attribute was added to a declaration. */
  addsAttribute = false;
  private readonly helperNames = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  constructor(
    readonly babel: Babel,
    readonly scope: Scope,
    private readonly taken = new Set<string>(),
    /** The host can mock this file by looking at its exports. */
    readonly automocks = false,
  ) {}

  /** Babel's own `generateUid` counts up from 1 for each namesake, which is quadratic in a folder of `icon-N` files. */
  name(word: string, prefix = '_'): string {
    const { scope, taken } = this;
    let name = prefix + word;
    while (taken.has(name) || scope.hasReference(name) || scope.hasGlobal(name)) {
      const count = (this.counts.get(word) ?? 1) + 1;
      this.counts.set(word, count);
      name = `${prefix}${word}${/\d$/.test(word) ? '_' : ''}${count}`;
    }
    taken.add(name);
    return name;
  }

  /** `_myFile` for my-file.js, and `_button` for Button/index.js. */
  nameFor({ path }: Module, prefix?: string): string {
    const slash = path.lastIndexOf('/');
    const { stem } = splitName(path.slice(slash + 1));
    const word = stem === 'index' ? path.slice(path.lastIndexOf('/', slash - 1) + 1, slash) : stem;
    return this.name(toKey([word], 'camel').replace(/\W/g, '') || 'file', prefix);
  }

  /** A built-in such as `Promise`, even where the file has a binding of that name. */
  global(name: string, scope = this.scope): t.Expression {
    return scope.getBinding(name) ? member(identifier('globalThis'), name) : identifier(name);
  }

  helper(helper: Helper, { isInMockFactory }: Pick<WildcardSyntax, 'isInMockFactory'>): t.Identifier {
    const prefix = isInMockFactory ? 'mock_' : '_';
    let name = this.helperNames.get(prefix + helper);
    if (name === undefined) {
      this.helperNames.set(prefix + helper, (name = this.name(helper, prefix)));
      const code = HELPERS[helper].replace(/\b(Object|Error|Promise)\b/g, (global) =>
        this.scope.getBinding(global) ? `globalThis.${global}` : global,
      );
      this.helpers.push(this.babel.template.statement.ast(`function ${name}${code}`));
    }
    return identifier(name);
  }
}
