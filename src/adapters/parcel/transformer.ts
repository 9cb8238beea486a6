// A transformer for Parcel, which goes before its own.
import path from 'node:path';
import { flattenDependencies, INSTALLED, statKind, withSlashes } from '../../core/fs';
import { type Analysis, MAY_HOLD_WILDCARD, Service } from '../../service';

interface Asset {
  readonly filePath: string;
  getCode(): Promise<string>;
  setCode(code: string): void;
  invalidateOnFileChange(file: string): void;
  invalidateOnFileCreate(what: { filePath: string } | { glob: string }): void;
  invalidateOnStartup(): void;
}

interface TransformInput {
  readonly asset: Asset;
  readonly options: { readonly projectRoot: string };
  readonly logger: { warn(diagnostic: { message: string }): void };
}

// Parcel's workers aren't told when a build starts.
const service = new Service();

/** Parcel matches the glob against paths from its root, and would take a backslash for a separator. */
const escapeGlob = (text: string): string => text.replace(/[[\](){}*?!+@|]/g, '?');

function dependOn(asset: Asset, { dependencies, imports, digest }: Analysis, root: string): void {
  const { folders, files, existence } = flattenDependencies(dependencies);
  // A change includes a removal.
  const members = imports.flatMap(({ wildcard }) => wildcard?.files() ?? []);
  for (const file of [...files, ...members.map((member) => path.resolve(asset.filePath, '..', member))])
    asset.invalidateOnFileChange(file);
  for (const folder of folders)
    asset.invalidateOnFileCreate({ glob: `${escapeGlob(withSlashes(folder))}/{*,.*,*/**}` });
  for (const checked of existence) {
    if (statKind(checked) === 'missing') asset.invalidateOnFileCreate({ filePath: checked });
    else asset.invalidateOnFileChange(checked);
  }
  // Parcel hears of no change outside its root.
  const isOutside = (target: string): boolean => !target.startsWith(root);
  if (digest !== '' && [...folders].some(isOutside)) asset.invalidateOnStartup();
}

export async function transform({ asset, options, logger }: TransformInput): Promise<Asset[]> {
  const source = INSTALLED.test(asset.filePath) ? '' : await asset.getCode();
  if (!MAY_HOLD_WILDCARD.test(source)) return [asset];
  const { found, write } = await service.transformAsync({
    source,
    filename: asset.filePath,
    hostContext: { host: 'parcel', root: options.projectRoot },
    warn: (message) => logger.warn({ message: `${asset.filePath}: ${message}` }),
  });
  dependOn(asset, found, options.projectRoot);
  // No line moves, so the source map needs no change.
  const written = write();
  if (written) asset.setCode(written.code);
  return [asset];
}
