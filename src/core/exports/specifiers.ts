// Finds the imports in a source's text, with no parse. It may see too much, such as an import inside a comment.

// Written so that no stretch of text can be read in two ways, which keeps the time linear.
const GAP = String.raw`(?:\s|\(|/\*[^*]*\*+(?:[^*/][^*]*\*+)*/|//[^\n]*\n)*`;
const STRING = String.raw`'((?:[^'\\\n]|\\[^])*)'|"((?:[^"\\\n]|\\[^])*)"|\`((?:[^\`\\]|\\[^])*)\``;
const KEYWORD = /\b(?:from|import|require)\b/g;
const SPECIFIER = new RegExp(`(${GAP})(?:${STRING})(\\s*[,+])?`, 'y');
const STATIC_LOAD =
  /(?:^|;)[ \t]*(?:import\s*|(?:import|export)(?!\s+type\b)[\w$\s,*{}]*?\bfrom\s*)['"]([^'"\n]+)['"]/gm;

export interface FoundSpecifier {
  readonly specifier: string;
  /** `from`, `import` or `require`, and its offset. */
  readonly keyword: string;
  readonly index: number;
  readonly isCall: boolean;
  /** Another argument or operand follows it. */
  readonly hasMore: boolean;
}

export function findSpecifiers(source: string): FoundSpecifier[] {
  return [...source.matchAll(KEYWORD)].flatMap(({ 0: keyword, index }) => {
    SPECIFIER.lastIndex = index + keyword.length;
    const [, gap, single, double, template, more] = SPECIFIER.exec(source) ?? [];
    const specifier = single ?? double ?? template;
    const isCall = keyword === 'require' || template !== undefined || gap === '(';
    return specifier === undefined ? [] : { specifier, keyword, index, isCall, hasMore: more !== undefined };
  });
}

/** Only those that load before the module runs: no call, and no import of types. */
export const findStaticLoads = (source = ''): string[] => [...source.matchAll(STATIC_LOAD)].map((match) => match[1]!);
