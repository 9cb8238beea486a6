// Metro picks among Map.ios.js, Map.android.js and pin@2x.png by itself, so each such family is one entry.
import { type Entry, isScriptExtension, isScriptFile, splitName } from '../../fs';
import { groupBy } from '../../guards';

export interface Folded extends Entry {
  /** The files that it stands for, the one for the platform being built first. */
  readonly variants?: readonly Entry[];
  /** Only a specifier without an extension lets the host choose among them. */
  readonly byPlatform?: boolean;
  /** For an asset with a file for each platform: its name for this one, less any scale. */
  readonly specific?: string;
  /** None of them serves the platform being built. */
  readonly unbuilt?: boolean;
}

/** A pattern that names a variant, such as `*.ios.js` or `*@2x.png`, asks for those very files. */
function namesVariant(pattern: string, platforms: readonly string[]): boolean {
  const last = pattern.slice(pattern.lastIndexOf('/') + 1);
  return /@[\d.*]+x/.test(last) || last.split('.').some((part, at) => at > 0 && platforms.includes(part));
}

/** The suffixes that serve a platform, best first. With none being built, any will do. */
export function suffixesFor(platforms: readonly string[], building: string | undefined): string[] {
  if (building === undefined) return ['', 'native', ...platforms];
  return building === 'web' ? ['web', ''] : [building, 'native', ''];
}

const isCode = (ext: string): boolean => isScriptExtension(ext) || ext === 'json';

function foldVariants(entries: readonly Entry[], platforms: readonly string[], building?: string): Folded[] {
  const unscaled = (name: string): string =>
    isCode(splitName(name).ext) ? name : name.replace(/@\d+(\.\d+)?x(?=(\.[^.]+){1,2}$)/, '');
  const platformOf = (name: string): string => {
    const suffix = splitName(splitName(unscaled(name)).stem).ext;
    return platforms.includes(suffix) ? suffix : '';
  };
  const plain = (name: string): string => {
    const { stem, ext } = splitName(unscaled(name));
    return platformOf(name) ? `${splitName(stem).stem}.${ext}` : unscaled(name);
  };

  const families = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { stem, ext } = splitName(plain(entry.name));
    const id = entry.kind !== 'file' ? `/${entry.name}` : isScriptExtension(ext) ? `${stem}/` : plain(entry.name);
    families.set(id, [...(families.get(id) ?? []), entry]);
  }
  return [...families.values()].flatMap((family): Folded[] => {
    if (family.every((entry) => entry.kind !== 'file' || entry.name === plain(entry.name))) return family;
    const [best] = suffixesFor(platforms, building).flatMap((suffix) =>
      family.filter((entry) => platformOf(entry.name) === suffix),
    );
    const chosen = best ?? family[0]!;
    const varies = family.some((entry) => platformOf(entry.name) !== '');
    const isAsset = !isCode(splitName(chosen.name).ext);
    return [
      {
        ...chosen,
        name: plain(chosen.name),
        spelling: plain(chosen.spelling),
        variants: [chosen, ...family.filter((entry) => entry !== chosen)],
        byPlatform: varies && !isAsset,
        specific: varies && isAsset ? unscaled(chosen.spelling) : undefined,
        unbuilt: !best,
      },
    ];
  });
}

/**
 * By hand, `./map` loads map.web.js where the host's extensions are `web.js` and `js`. So of the scripts that share a
 * name but for such an ending, the one that the host would try first is the member, under the plain name.
 */
function foldByEndings(entries: readonly Folded[], endings: readonly string[]): readonly Folded[] {
  const longestFirst = endings.toSorted((a, b) => b.length - a.length);
  const endingOf = ({ name, kind }: Entry): string | undefined =>
    kind === 'file' && isScriptFile(name)
      ? longestFirst.find((ending) => name.slice(1).endsWith(`.${ending}`))
      : undefined;
  const isSuffixed = (entry: Entry): boolean => endingOf(entry)?.includes('.') === true;
  if (!entries.some(isSuffixed)) return entries;

  const stemOf = (entry: Entry): string => entry.name.slice(0, -endingOf(entry)!.length - 1);
  const families = groupBy(entries, (entry) => (endingOf(entry) === undefined ? entry : stemOf(entry)));
  return [...families.values()].flatMap((family) => {
    if (!family.some(isSuffixed)) return family;
    const variants = family.toSorted((a, b) => endings.indexOf(endingOf(a)!) - endings.indexOf(endingOf(b)!));
    const chosen = variants[0]!;
    return { variants, ...chosen, name: `${stemOf(chosen)}.${splitName(chosen.name).ext}` };
  });
}

/** Returns what makes one entry of each file's variants. `platforms: []` turns all of it off. */
export function createFolding(
  pattern: string,
  platforms: readonly string[] | undefined,
  building: string | undefined,
  endings: readonly string[] = [],
): (entries: readonly Entry[]) => readonly Folded[] {
  const suffixes = endings.flatMap((ending) => ending.split('.').slice(0, -1));
  const byPlatform = platforms !== undefined && platforms.length > 0 && !namesVariant(pattern, platforms);
  const byEnding = platforms?.length !== 0 && suffixes.length > 0 && !namesVariant(pattern, suffixes);
  return (entries) => {
    const folded = byPlatform ? foldVariants(entries, platforms, building) : entries;
    return byEnding ? foldByEndings(folded, endings) : folded;
  };
}
