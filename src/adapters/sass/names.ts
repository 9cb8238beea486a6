// With one `@use` for each, two stylesheets may both define a name that nobody reads. `@forward` allows no such thing.
import path from 'node:path';
import { readSource } from '../../core/fs';

const NOISE = /\/\*[^]*?\*\/|url\([^)'"]*\)|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const DEFINITION = /(?:^|;)\s*(?:(\$[\w-]+)\s*:|(?:@mixin\s+|@function\s+|=)([\w-]+))/gm;

function namesIn(file: string, text: string): Set<string> {
  let top = text.replace(NOISE, '');
  if (file.endsWith('.sass')) top = top.replace(/^[ \t].*/gm, '');
  for (let before; before !== top;) [before, top] = [top, top.replace(/\{[^{}]*\}/g, ';').replace(/\([^()]*\)/g, '')];
  const names = [...top.matchAll(DEFINITION)].map(([, variable, member]) => (variable ?? member!).replaceAll('_', '-'));
  return new Set(names.filter((name) => !/^\$?-/.test(name)));
}

/** For each file, the names that another of them defines too. */
export function sharedNames(files: readonly string[]): string[][] {
  const texts = files.map((file) => (file.endsWith('.css') ? '' : (readSource(file) ?? '')));
  const defined = files.map((file, at) => namesIn(file, texts[at]!));
  const stems = files.map((file) => path.parse(file.replace(/[\\/]_?index\.\w+$/, '')).name.replace(/^_/, ''));
  // After `@use 'a' as *`, to set one of a's variables defines nothing new.
  const own = defined.map((names, at) => {
    const used = [...texts[at]!.matchAll(/@use\s+['"](?:[^'"]*\/)?_?([^'"/.]+)[^'"/]*['"]\s+as\s+\*/g)].map(
      (match) => match[1],
    );
    return [...names].filter(
      (name) => !defined.some((other, i) => i !== at && used.includes(stems[i]) && other.has(name)),
    );
  });
  const counts = new Map<string, number>();
  for (const name of own.flat()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return own.map((names) => names.filter((name) => counts.get(name)! > 1));
}
