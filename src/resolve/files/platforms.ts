// Metro picks among Map.ios.js, Map.android.js and pin@2x.png by itself, so each such family is one entry.
import type { Entry } from '../../disk';
import { isScriptExtension, splitName } from '../../disk/paths';

export interface Folded extends Entry {
  /** The files that it stands for, the one for the platform being built first. */
  readonly variants?: readonly Entry[];
  /** Only a specifier without an extension lets the host choose among them. */
  readonly byPlatform?: boolean;
  /** None of them serves the platform being built. */
  readonly unbuilt?: boolean;
}

const SCALE = /@\d+(\.\d+)?x(?=\.[^.]+$)/;

/** A pattern that names a variant, such as `*.ios.js` or `*@2x.png`, asks for those very files. */
export function namesVariant(pattern: string, platforms: readonly string[]): boolean {
  const last = pattern.slice(pattern.lastIndexOf('/') + 1);
  return /@[\d.*]+x/.test(last) || last.split('.').some((part, at) => at > 0 && platforms.includes(part));
}

export function foldVariants(entries: readonly Entry[], platforms: readonly string[], building?: string): Folded[] {
  const isCode = (ext: string): boolean => isScriptExtension(ext) || ext === 'json';
  const platformOf = (name: string): string => {
    const { stem, ext } = splitName(name);
    const suffix = splitName(stem).ext;
    return isCode(ext) && platforms.includes(suffix) ? suffix : '';
  };
  const plain = (name: string): string => {
    const { stem, ext } = splitName(name);
    return platformOf(name) ? `${splitName(stem).stem}.${ext}` : isCode(ext) ? name : name.replace(SCALE, '');
  };
  const preference =
    building === undefined ? ['', 'native', ...platforms] : building === 'web' ? ['web', ''] : [building, 'native', ''];

  const families = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { stem, ext } = splitName(plain(entry.name));
    const id = entry.kind !== 'file' ? `/${entry.name}` : isScriptExtension(ext) ? `${stem}/` : plain(entry.name);
    families.set(id, [...(families.get(id) ?? []), entry]);
  }
  return [...families.values()].flatMap((family): Folded[] => {
    if (family.every((entry) => entry.kind !== 'file' || entry.name === plain(entry.name))) return family;
    const [best] = preference.flatMap((suffix) => family.filter((entry) => platformOf(entry.name) === suffix));
    const chosen = best ?? family[0]!;
    return [
      {
        ...chosen,
        name: plain(chosen.name),
        spelling: plain(chosen.spelling),
        variants: [chosen, ...family.filter((entry) => entry !== chosen)],
        byPlatform: family.some((entry) => platformOf(entry.name) !== ''),
        unbuilt: !best,
      },
    ];
  });
}
