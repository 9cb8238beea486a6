import { split } from 'change-case';
import type { Options } from '../options';
import { nfc } from './paths';

/** `split` drops combining marks, which many scripts can't do without, so it is shown only the runs between them. */
function wordsOf(name: string): string[] {
  if (/^[a-z\d._ -]*$/.test(name)) return name.match(/[a-z\d]+/g) ?? [name];
  const spaced = name.replace(/[\p{L}\d]+/gu, (run) => split(run).join(' '));
  return spaced.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [name];
}

function capitalise(word: string): string {
  const [first = ''] = word;
  return first.toUpperCase() + word.slice(first.length);
}

const CASES: Record<Exclude<Options['case'], 'none'>, (words: string[]) => string> = {
  pascal: (words) => words.map(capitalise).join(''),
  camel: (words) => words.map((word, at) => (at === 0 ? word.toLowerCase() : capitalise(word))).join(''),
  snake: (words) => words.join('_').toLowerCase(),
  kebab: (words) => words.join('-').toLowerCase(),
  constant: (words) => words.join('_').toUpperCase(),
};

/** One key from one name, or from several under `shape=flat`. */
export function spellKey(names: readonly string[], style: Options['case']): string {
  const bare = names.map((name) => (name.length > 1 && name.startsWith('.') ? name.slice(1) : name));
  if (style === 'none') return bare.join('/');
  return nfc(CASES[style](bare.length === 1 ? wordsOf(bare[0]!) : bare.flatMap(wordsOf)));
}
