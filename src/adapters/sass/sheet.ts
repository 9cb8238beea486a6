// The stylesheet that stands for a pattern. With one `@use` for each, two members may both define a name, and only to
// use it is an error. `@forward` allows no such thing, so we hide the name, and make the error ourselves.
import path from 'node:path';
import { WildcardError } from '../../core/errors';
import { readSource, withSlashes } from '../../core/fs';
import { definitionsIn, definitionsOfEach, globalsIn, loadsIn, nameOf } from './names';

/** The variables that the importer sets after `@use './parts/*' as *`. */
function assignedIn(importer: string, specifier: string): string[] {
  const source = readSource(importer) ?? '';
  // Sass drops a leading `./` before it tells us the specifier.
  const isOurs = (url: string): boolean => path.posix.normalize(url) === path.posix.normalize(specifier);
  if (!loadsIn(source).some(({ url, isGlobal }) => isGlobal && isOurs(url))) return [];
  const atTop = definitionsIn(importer, source).filter((definition) => definition.startsWith('$'));
  return [...atTop, ...globalsIn(source)];
}

export function forwardAll(
  files: readonly string[],
  urlOf: (file: string) => string,
  specifier: string,
  importer: string,
): string {
  const members = definitionsOfEach(files);
  const origins = new Map<string, Set<string>>();
  for (const [definition, origin] of members.flatMap((definitions) => [...definitions]))
    origins.set(definition, (origins.get(definition) ?? new Set<string>()).add(origin));
  const isShared = (definition: string): boolean => (origins.get(definition)?.size ?? 0) > 1;

  function explain(definition: string): string {
    const paths = [...origins.get(definition)!].map((file) => withSlashes(path.relative(path.dirname(importer), file)));
    return (
      `${definition} is defined in more than one file of ${specifier}: ${paths.join(', ')}. ` +
      'Rename one, or load the one that you mean under a namespace of its own.'
    );
  }

  // Sass stops where a hidden variable is read. To set one would quietly make a new variable, which no member sees.
  const variable = assignedIn(importer, specifier).find(isShared);
  if (variable) throw new WildcardError(explain(variable));

  const rules = files.map((file, at) => {
    const definitions = [...members[at]!.keys()];
    // `hide pad` hides both a mixin and a function, so it is left out where one of those is this file's alone.
    const kept = new Set(definitions.filter((definition) => !isShared(definition)).map(nameOf));
    const hidden = definitions.map(nameOf).filter((name) => !kept.has(name));
    return `@forward "${urlOf(file)}"${hidden.length > 0 ? ` hide ${hidden.join(', ')}` : ''};`;
  });
  // Sass would take the call of a hidden function for plain CSS. These outrank whatever is forwarded.
  const traps = [...origins.keys()]
    .filter((definition) => definition.startsWith('@') && isShared(definition))
    .map((definition) => {
      const message = explain(definition).replace(/["\\#]/g, '\\$&');
      const takesBlock = definition.startsWith('@mixin') ? '@content;' : '';
      return `${definition}($arguments...) { @error "${message}"; ${takesBlock} }`;
    });
  return [...rules, ...traps].join('\n');
}
