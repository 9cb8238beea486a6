import fs from 'node:fs';
import path from 'node:path';
import type { OnLoadResult } from 'esbuild';
import type { HostContext } from '../../core/config';
import { readSource, writeIfChanged } from '../../core/fs';
import { HEADER, isBefore, load, localFolder, preload, Service } from '../../service';
import type { Analysis, ImporterState } from '../../service';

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

export function bunLoader(): (filename: string, hostContext: HostContext) => Promise<OnLoadResult | undefined> {
  // Where this package is linked, its files would come through this loader, which `require` can't wait for.
  preload();
  const onStale = process.execArgv.some((flag) => /^--(watch|hot)$/.test(flag)) ? createReloadTrigger() : undefined;
  const service = new Service({ persistent: true });

  return async (filename, hostContext) => {
    const source = fs.readFileSync(filename, 'utf8');
    const { found, write } = await service.transformAsync({ source, filename, hostContext });
    if (onStale && found.digest) {
      const stateOf = (text: string, { digest, dependencies }: Analysis): ImporterState => ({
        digest: digest + text,
        dependencies: { ...dependencies, files: new Set([...dependencies.files, filename]) },
      });
      const reanalyze = (text = readSource(filename) ?? ''): ImporterState =>
        stateOf(text, service.analyze({ source: text, filename, hostContext }));
      service.watch(filename, { ...stateOf(source, found), reanalyze, onStale });
    }
    // An older Bun, as a preload, wants contents for every file that it asks about.
    const contents = write()?.code ?? (isBefore(process.versions.bun ?? '', '1.5') ? source : undefined);
    const loader = /tsx$/.test(filename) ? 'tsx' : /ts$/.test(filename) ? 'ts' : 'jsx';
    return contents === undefined ? undefined : { contents, loader };
  };
}
