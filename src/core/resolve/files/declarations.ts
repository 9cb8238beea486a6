import { type Entry, isScriptExtension, splitName } from '../../fs';

/** A folder as its declaration files describe it: a.d.ts stands for a.js, and a script with none isn't there. */
export function asDeclared(entries: readonly Entry[]): Entry[] {
  const described = (name: string): string => name.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return entries.flatMap((entry) => {
    if (entry.kind === 'folder' || !isScriptExtension(splitName(entry.name).ext)) return entry;
    const name = described(entry.name);
    return name === entry.name ? [] : { ...entry, name, spelling: described(entry.spelling) };
  });
}
