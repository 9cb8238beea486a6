// What .gitignore files say of a path. No process is started.
import path from 'node:path';
import type { Ignore } from 'ignore';
import { ignoreLibrary } from '../lazy';
import { decode } from './decode';
import type { Disk } from './disk';
import { tryRead } from './io';
import { statKind } from './listing';
import { isInside, nfc, upwards, withSlashes } from './paths';

export const isCheckout = (folder: string): boolean => statKind(path.join(folder, '.git')) !== 'missing';

/** A line of app/.gitignore as the top folder would have it, given `app/`: `!/dist` becomes `!/app/dist`. */
function moveToTop(line: string, prefix: string): string {
  if (prefix === '' || /^(#|\s*$)/.test(line)) return line;
  const sign = line.startsWith('!') ? '!' : '';
  const pattern = line.slice(sign.length);
  const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
  const start = `${sign}/${prefix.replace(/[\\*?[\]]/g, '\\$&')}`;
  return isAnchored ? start + pattern.replace(/^\//, '') : `${start}**/${pattern}`;
}

/** The rules that hold in a folder. They are one list, as a deeper file may let in a folder that a higher one ignores. */
interface Rules {
  /** The folder that their paths start from, with its separator. */
  readonly top: string;
  readonly list?: Ignore;
}

const startRules = (folder: string): Rules => ({ top: path.join(folder, path.sep) });
const pathFromTop = ({ top }: Rules, target: string): string => nfc(withSlashes(target.slice(top.length)));

function isIgnored(rules: Rules, target: string): boolean {
  return rules.list?.ignores(pathFromTop(rules, target)) ?? false;
}

/** The .gitignore files of a project, and of its repository above it. Each is a dependency of the disk. */
export class GitIgnore {
  private readonly rules = new Map<string, Rules>();

  constructor(
    private readonly root: string,
    private readonly disk: Disk,
  ) {
    const above = [...upwards(root)];
    const checkout = above.findIndex(isCheckout);
    const outer = above.slice(1, checkout + 1).reverse();
    const inherited = outer.reduce((rules, folder) => this.extend(rules, folder), startRules(outer[0] ?? root));
    // A project that its repository ignores whole, such as a scratch folder, still has sources.
    const isScratch = isIgnored(inherited, path.join(root, path.sep));
    this.rules.set(root, this.extend(isScratch ? startRules(root) : inherited, root));
  }

  /** The path need not exist. */
  ignores(target: string, isFolder = false): boolean {
    return isIgnored(this.rulesIn(path.dirname(target)), isFolder ? target + path.sep : target);
  }

  private rulesIn(folder: string): Rules {
    let rules = this.rules.get(folder);
    if (rules) return rules;
    if (isInside(this.root, folder)) {
      const outer = this.rulesIn(path.dirname(folder));
      // A submodule has its own rules, but a private clone in an ignored folder is ignored whole.
      const isSubmodule = isCheckout(folder) && !isIgnored(outer, folder + path.sep);
      rules = this.extend(isSubmodule ? startRules(folder) : outer, folder);
    } else rules = startRules(folder);
    this.rules.set(folder, rules);
    return rules;
  }

  private extend(rules: Rules, folder: string): Rules {
    const file = path.join(folder, '.gitignore');
    if (this.disk.checkExistence(file) !== 'file') return rules;
    this.disk.noteFile(file);
    const prefix = pathFromTop(rules, path.join(folder, path.sep));
    const text = nfc(decode(tryRead(file) ?? ''));
    const lines = text.split(/\r?\n/).map((line) => moveToTop(line, prefix));
    const list = ignoreLibrary()({ allowRelativePaths: true, ignorecase: false });
    return { top: rules.top, list: list.add(rules.list ?? []).add(lines) };
  }
}
