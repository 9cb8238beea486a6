// A project that checks its formatting must still pass that check after our edits.
import path from 'node:path';
import { lineEndOf, upwards } from '../../../core/fs';
import { dependsOn, readManifest } from '../../../project/packages';
import { load, OUTPUT, tryResolve } from '../../../service';
import type { Setup } from './setup';

interface Prettier {
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(text: string, options: object): Promise<string> | string;
}

/** Formats each new or changed file with the project's own Prettier, unless the file wasn't formatted before. */
export async function planFormatting(setup: Setup): Promise<void> {
  const isDeclared = [...upwards(setup.root)].some((folder) => dependsOn(readManifest(folder), 'prettier'));
  const entry = isDeclared ? tryResolve('prettier', setup.root) : undefined;
  if (entry === undefined) return;
  for (const [name, text] of setup.changes) {
    const filepath = path.join(setup.root, name);
    try {
      const prettier: Prettier = load(entry);
      const options = { ...(await prettier.resolveConfig(filepath, { editorconfig: true })), filepath };
      const before = setup.original(name);
      if (text !== undefined && (before === undefined || (await prettier.format(before, options)) === before))
        setup.changes.set(name, await prettier.format(text, options));
    } catch {
      // Prettier doesn't know this kind of file, or its config is broken. Either way it has no verdict on our edit.
    }
  }
}

/** Prettier doesn't read the .gitignore inside our folder. */
export function planPrettierIgnore(setup: Setup): void {
  const checksAll = setup.mentions('package.json', /\bprettier\s[^&|\n]*(--check|-c|-l|--list-different)\b/);
  const files = setup.existing('.prettierignore', '.gitignore');
  if (!checksAll || files.some((file) => setup.mentions(file, /\.wildcard\b/))) return;
  const plan = (): void => {
    const text = files.includes('.prettierignore') ? setup.read('.prettierignore') : '';
    setup.changes.set(
      '.prettierignore',
      `${text}${/(^|\n)$/.test(text) ? '' : lineEndOf(text)}${OUTPUT}/${lineEndOf(text)}`,
    );
  };
  setup.need('Prettier', '.prettierignore', `${OUTPUT}/`, plan, false);
}
