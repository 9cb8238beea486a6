import { nfc } from '../../fs';
import { changeCase, unicodeRegExp } from '../../lazy';
import type { Options } from '../../options';

const letterRun = unicodeRegExp(String.raw`[\p{L}\d]+`, 'g');
const wholeWord = unicodeRegExp(String.raw`[\p{L}\p{N}][\p{L}\p{M}\p{N}]*`, 'g');

/** `split` drops combining marks, which many scripts can't do without, so it is shown only the runs between them. */
function wordsOf(name: string): string[] {
  if (/^[a-z\d._ -]*$/.test(name)) return name.match(/[a-z\d]+/g) ?? [name];
  return name.replace(letterRun(), (letters) => changeCase().split(letters).join(' ')).match(wholeWord()) ?? [name];
}

function capitalise(word: string): string {
  const first = word.slice(0, word.codePointAt(0)! > 0xffff ? 2 : 1);
  return first.toUpperCase() + word.slice(first.length);
}

const lower = (word: string): string => word.toLowerCase();
const upper = (word: string): string => word.toUpperCase();

/** How the first word is spelt, how the others are, and what joins them. */
const CASES: Record<Exclude<Options['case'], 'none'>, [typeof lower, typeof lower, string]> = {
  pascal: [capitalise, capitalise, ''],
  camel: [lower, capitalise, ''],
  snake: [lower, lower, '_'],
  kebab: [lower, lower, '-'],
  constant: [upper, upper, '_'],
};

const withoutDot = (name: string): string => (name.length > 1 && name.startsWith('.') ? name.slice(1) : name);

/** One key from one name, or from several under `shape=flat`. */
export function toKey(names: readonly string[], style: Options['case']): string {
  if (style === 'none') return names.map(withoutDot).join('/');
  const [first, other, joint] = CASES[style];
  let key = '';
  for (const name of names) {
    for (const word of wordsOf(withoutDot(name))) key += key === '' ? first(word) : joint + other(word);
  }
  return nfc(key);
}
