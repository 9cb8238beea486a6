// Generated nodes as text, by the generator of whichever @babel/core is in use.
import type { GeneratorOptions } from '@babel/core';
import type * as t from '@babel/types';
import { NO_CONFIG } from '../exports/parser';
import { type Babel, derived } from '../lazy';
import { isDirective } from './dynamic';
import { PURE } from './nodes';

type Generate = (node: t.Node, options: GeneratorOptions) => { code: string };

/** The generator as Babel lends it to plugins. */
const borrowGenerator = derived((babel: Babel): Generate => {
  let borrowed: Generate | undefined;
  const generatorOverride = (_ast: unknown, _options: unknown, _code: string, generate: Generate): void =>
    void (borrowed = generate);
  babel.transformSync('', { ...NO_CONFIG, plugins: [() => ({ generatorOverride })] });
  return borrowed!;
});

export interface Style {
  readonly oneLine: boolean;
  readonly singleQuotes: boolean;
}

function requote(node: t.Node): void {
  const raw = node.type === 'StringLiteral' ? node.extra?.raw : undefined;
  if (typeof raw !== 'string' || !raw.startsWith('"')) return;
  const inner = raw.slice(1, -1).replace(/\\.|'/gs, (char) => (char === '\\"' ? '"' : char === "'" ? "\\'" : char));
  node.extra = { ...node.extra, raw: `'${inner}'` };
}

export function print(node: t.Node, babel: Babel, { oneLine, singleQuotes }: Style): string {
  if (singleQuotes) babel.types.traverseFast(node, requote);
  const importAttributesKeyword = node.extra?.deprecatedAssertSyntax ? 'assert' : 'with';
  const options = {
    concise: oneLine,
    compact: false,
    shouldPrintComment: (comment: string) => comment === PURE || isDirective(comment),
    importAttributesKeyword,
  } as const;
  return borrowGenerator(babel)(node, options).code.trim();
}
