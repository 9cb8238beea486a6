import fs from 'node:fs';
import path from 'node:path';
import { readSource, writeIfChanged } from '../../fs/io';
import { transformAsync, preload } from '../../transform';
import { HEADER } from '../../generated';
import { isBefore, load, localFolder } from '../../config/installed';
import type { HostContext } from '../../config/search';
import { analyze, type Analysis } from '../../transform/analyze';
import { ImporterWatcher, type ImporterState } from '../../transform/importer-watcher';

/**
 * Bun watches only the files that it loads by itself. So we have it load a file of ours, and write to that file to make
 * it restart.
 */
function createReloadTrigger(): () => void {
  const file = path.join(localFolder(process.cwd(), 'bun'), 'alarm.cjs');
  writeIfChanged(file, HEADER);
  load(file);
  return () => fs.writeFileSync(file, HEADER);
}

export function bunLoader(): (filename: string, hostContext: HostContext) => Promise<object | undefined> {
  // Where this package is linked, its files would come through this loader, which `require` can't wait for.
  preload();
  const onStale = process.execArgv.some((flag) => /^--(watch|hot)$/.test(flag)) ? createReloadTrigger() : undefined;
  const watcher = new ImporterWatcher({ persistent: true });

  return async (filename, hostContext) => {
    const source = fs.readFileSync(filename, 'utf8');
    const { found, write } = await transformAsync({ source, filename, hostContext });
    if (onStale && found.digest) {
      const stateOf = (text: string, { digest, dependencies }: Analysis): ImporterState => ({
        digest: digest + text,
        dependencies: { ...dependencies, files: new Set([...dependencies.files, filename]) },
      });
      const reanalyze = (text = readSource(filename) ?? ''): ImporterState =>
        stateOf(text, analyze({ source: text, filename, hostContext }));
      watcher.track(filename, { ...stateOf(source, found), reanalyze, onStale });
    }
    // An older Bun, as a preload, wants contents for every file that it asks about.
    const contents = write()?.code ?? (isBefore(process.versions.bun ?? '', '1.5') ? source : undefined);
    return contents === undefined
      ? undefined
      : { contents, loader: /tsx$/.test(filename) ? 'tsx' : /ts$/.test(filename) ? 'ts' : 'jsx' };
  };
}
