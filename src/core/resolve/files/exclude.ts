import { nfc, splitName } from '../../fs';
import { isString } from '../../guards';
import type { Exclusion, WildcardFile } from '../../options';
import { type Budget, fullNameMatcher, matcher } from '../glob/match';
import { expandLists, isGlobstar, parseGlob, splitSegments, type Tokens } from '../glob/parse';

type Excludes = (file: WildcardFile) => boolean;

function segmentTest(segment: Tokens, budget: Budget): (name: string, isFile: boolean) => boolean {
  const test = matcher(segment, budget);
  const withExtension = fullNameMatcher(segment, budget);
  // Nearly any whole name is "not a", so `!(a)` would exclude a.js if either spelling were enough.
  const negates = segment.some((token) => token.kind === 'group' && token.operator === '!');
  return (name, isFile) => {
    if (!isFile) return test(name);
    const [whole, stem] = [test(name), test(splitName(name).stem)];
    return withExtension(name) || (negates ? whole && stem : whole || stem);
  };
}

function globTest(tokens: Tokens, budget: Budget): Excludes {
  const anchored = tokens.some((token) => token.kind === 'slash');
  const foldersOnly = tokens.at(-1)?.kind === 'slash';
  const segments = splitSegments(tokens).filter((segment) => segment.length > 0);
  const tests = segments.map((segment) => segmentTest(segment, budget));
  return (file) => {
    if (foldersOnly && !file.isDirectory) return false;
    const names = anchored ? file.relativePath.split('/') : [file.name];
    const end = names.length;
    let reached = [0];
    segments.forEach((segment, i) => {
      const first = reached[0];
      if (first === undefined) return;
      // A closing `**` takes the folder before it, but not a file of that name.
      const from = i === segments.length - 1 && !file.isDirectory ? first + 1 : first;
      reached = isGlobstar(segment)
        ? Array.from({ length: end + 1 - from }, (_, n) => from + n)
        : reached
            .filter((at) => at < end && tests[i]!(names[at]!, at === end - 1 && !file.isDirectory))
            .map((at) => at + 1);
    });
    return reached.includes(end);
  };
}

export function compileExclusions(exclusions: readonly Exclusion[], budget: Budget): Excludes | undefined {
  const tests = exclusions.flatMap((exclusion): Excludes[] => {
    if (typeof exclusion === 'function') return [exclusion];
    // Unlike `test`, `search` keeps no position between calls under the g flag.
    if (!isString(exclusion)) return [(file) => file.relativePath.search(exclusion) >= 0];
    return expandLists(parseGlob(exclusion.replace(/^\.\//, '/'))).map((tokens) => globTest(tokens, budget));
  });
  if (tests.length === 0) return undefined;
  return (file) => {
    const composed = { ...file, relativePath: nfc(file.relativePath) };
    return tests.some((test) => test(composed));
  };
}
