import fs from 'node:fs';
import path from 'node:path';
import { readSource, writeIfChanged } from '../../disk/io';
import { expandAsync, preload } from '../../expand';
import { HEADER } from '../../generated';
import { isBefore, load, localFolder } from '../../project/installed';
import type { Scene } from '../../project/search';
import { survey, type Survey } from '../../survey';
import { ImporterWatcher, type State } from '../../survey/watch';

/** Bun watches only the files that it loads by itself. So it loads one of ours, which we write to when it must start again. */
function alarm(): () => void {
  const file = path.join(localFolder(process.cwd(), 'bun'), 'alarm.cjs');
  writeIfChanged(file, HEADER);
  load(file);
  return () => fs.writeFileSync(file, HEADER);
}

export function bunLoader(): (filename: string, scene: Scene) => Promise<object | undefined> {
  // Where this package is linked, its files would come through this loader, which `require` can't wait for.
  preload();
  const onStale = process.execArgv.some((flag) => /^--(watch|hot)$/.test(flag)) ? alarm() : undefined;
  const watcher = new ImporterWatcher({ persistent: true });

  return async (filename, scene) => {
    const source = fs.readFileSync(filename, 'utf8');
    const { found, write } = await expandAsync({ source, filename, scene });
    if (onStale && found.digest) {
      const stateOf = (text: string, { digest, reads }: Survey): State => ({
        digest: digest + text,
        reads: { ...reads, files: new Set([...reads.files, filename]) },
      });
      const look = (text = readSource(filename) ?? ''): State =>
        stateOf(text, survey({ source: text, filename, scene }));
      watcher.track(filename, { ...stateOf(source, found), look, onStale });
    }
    // An older Bun, as a preload, wants contents for every file that it asks about.
    const contents = write()?.code ?? (isBefore(process.versions.bun ?? '', '1.5') ? source : undefined);
    return contents === undefined
      ? undefined
      : { contents, loader: /tsx$/.test(filename) ? 'tsx' : /ts$/.test(filename) ? 'ts' : 'jsx' };
  };
}
