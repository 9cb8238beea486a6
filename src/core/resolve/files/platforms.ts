// Metro picks among Map.ios.js, Map.android.js and pin@2x.png by itself, so each such family is one entry.
import { type Entry, isScriptExtension, splitName } from '../../fs';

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
export function namesVariant(pattern: string, platforms: readonly string[]): boolean {
  const last = pattern.slice(pattern.lastIndexOf('/') + 1);
  return /@[\d.*]+x/.test(last) || last.split('.').some((part, at) => at > 0 && platforms.includes(part));
}

/** The suffixes that serve a platform, best first. With none being built, any will do. */
export function suffixesFor(platforms: readonly string[], building: string | undefined): string[] {
  if (building === undefined) return ['', 'native', ...platforms];
  return building === 'web' ? ['web', ''] : [building, 'native', ''];
}

const isCode = (ext: string): boolean => isScriptExtension(ext) || ext === 'json';

export function foldVariants(entries: readonly Entry[], platforms: readonly string[], building?: string): Folded[] {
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

/** The files of an asset's family that are for one platform, each folded by its scale alone. */
export function platformAssets({ specific, variants = [], name }: Folded): Folded[] {
  return specific === undefined ? [] : foldVariants(variants, []).filter((entry) => entry.name !== name);
}
