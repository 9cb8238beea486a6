// By hand, `@/ui/b` goes through the aliases again, and may end somewhere other than the file that `@/ui/*` found.
import path from 'node:path';
import { type Alias, type FileContext, findAlias } from '../../config';
import { type Disk, isRelative, realPath, withoutScriptExtension } from '../../fs';
import { importsEntry } from './aliases';
import { type Base, literalPrefix } from './locate';
import { fileAtPlace } from './modules';

/** A specifier that the host must resolve by itself, or a file that takes the member's place. */
export type Override = { readonly specifier: string } | { readonly file: string };

/** Gives the override, if any, for a path below one of the bases. */
export function createOverrideFinder(
  typed: string,
  context: FileContext,
  disk: Disk,
): (base: Base, below: string) => Override | undefined {
  const prefix = literalPrefix(typed);
  const mayApply = (alias: Alias): boolean => !isRelative(typed) || 'source' in alias || isRelative(alias.prefix);
  const hostAliases = context.hostSettings.aliases?.filter(mayApply) ?? [];
  if (prefix === '' || (isRelative(typed) && hostAliases.length === 0)) return () => undefined;
  const common = findAlias(
    hostAliases.filter((alias) => !alias.exact),
    typed,
  );
  const isConditional = !common && importsEntry(typed, context, disk)?.isConditional;

  return (base, below) => {
    const bare = `${prefix}/${withoutScriptExtension(below)}`;
    const spellings = [...new Set([bare, bare.replace(/\/index$/, ''), `${prefix}/${below}`])];
    // An alias that matches the full relative name will match our generated specifier too.
    if (isRelative(typed) && findAlias(hostAliases, spellings.at(-1)!)) return undefined;
    const hosted = spellings.find((spelling) => (findAlias(hostAliases, spelling) ?? common) !== common);
    if (hosted !== undefined) return { specifier: hosted };
    if (base.tree !== disk || !base.rewrite) return undefined;

    const own = path.join(base.folder, below);
    if (isConditional) {
      // Left as it is typed, it lets whoever loads it apply their own conditions.
      const leadsHere = (spelling: string): boolean => {
        const place = importsEntry(spelling, context, disk)?.place;
        return (
          place !== undefined &&
          path.extname(place.pattern) !== '' &&
          fileAtPlace(place, context, disk) === realPath(own)
        );
      };
      const specifier = [`${prefix}/${below}`, `${bare}.js`, bare].find(leadsHere);
      if (specifier !== undefined) return { specifier };
    }
    // Find where an arbitrary name under the prefix would lead, to compare each member with.
    const [usual] = base.rewrite(`${prefix}/\ue002`);
    for (const spelling of spellings) {
      const [place] = base.rewrite(spelling);
      if (!place || place.pattern === usual?.pattern.replace('\ue002', () => spelling.slice(prefix.length + 1)))
        continue;
      const file = fileAtPlace(place, context, disk);
      if (file !== undefined && file !== realPath(own)) return { file };
    }
    return undefined;
  };
}
