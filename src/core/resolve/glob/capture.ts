// `keyFrom=capture`: the part of a name that a segment's wildcards stand for.
import type { Tokens } from './parse';

/** A segment without the extension that it spells, if it spells one. */
function stemOf(segment: Tokens): Tokens {
  const at = segment.findLastIndex((token) => token.kind === 'text' && token.text.includes('.'));
  const dotted = segment[at];
  if (dotted?.kind !== 'text') return segment;
  return [...segment.slice(0, at), { kind: 'text', text: dotted.text.slice(0, dotted.text.lastIndexOf('.')) }];
}

/** It takes a folder's name or a file's stem, and gives `undefined` where the segment spells all of it. */
export function capturer(segment: Tokens): (stem: string) => string | undefined {
  const textOf = (token: Tokens[number] | undefined): string => (token?.kind === 'text' ? token.text : '');
  const readings = [segment, stemOf(segment)];
  return (stem) => {
    if (
      readings.some((tokens) => tokens.every((token) => token.kind === 'text') && tokens.map(textOf).join('') === stem)
    )
      return undefined;
    const start = stem.startsWith(textOf(segment[0])) ? textOf(segment[0]).length : 0;
    const ends = readings.map((tokens) => textOf(tokens.at(-1))).filter((end) => end !== '' && stem.endsWith(end));
    return stem.slice(start, stem.length - (ends[0]?.length ?? 0)) || stem;
  };
}
