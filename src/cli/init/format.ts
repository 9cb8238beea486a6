// A project that checks its formatting must still pass that check after our edits.
import path from 'node:path';
import { lineEndOf } from '../../core/fs';
import { load, OUTPUT, tryResolve } from '../../service';
import type { Setup } from './setup';

interface Prettier {
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(text: string, options: object): Promise<string> | string;
}

/** Formats each new or changed file with the project's own Prettier, unless the file wasn't formatted before. */
export async function planFormatting(setup: Setup): Promise<void> {
  const entry = setup.has('prettier') ? tryResolve('prettier', setup.root) : undefined;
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
  const checksAll = setup.scripts.some(([, line]) => /\bprettier\s[^&|]*(--check|-c|-l|--list-different)\b/.test(line));
  if (
    !checksAll ||
    setup.existing(['.prettierignore', '.gitignore']).some((file) => setup.mentions(file, /\.wildcard\b/))
  )
    return;
  setup.need(
    'Prettier',
    '.prettierignore',
    `${OUTPUT}/`,
    () => {
      const text = setup.existing(['.prettierignore']).length > 0 ? setup.read('.prettierignore') : '';
      setup.changes.set(
        '.prettierignore',
        `${text}${/(^|\n)$/.test(text) ? '' : lineEndOf(text)}${OUTPUT}/${lineEndOf(text)}`,
      );
    },
    false,
  );
}
