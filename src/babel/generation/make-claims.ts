// The claims of a file that the plugin has just resolved.
import type { TransformOptions } from '@babel/core';
import { printOutline } from '../../core/codegen/outline';
import type { Target } from '../../core/codegen/target';
import { carryOptions, type FileContext } from '../../core/config';
import { Disk, hash, INSTALLED } from '../../core/fs';
import { computeDigest, type Resolution } from '../../core/resolution';
import { folderOf } from '../../core/resolve/base/bare';
import { hasPattern, splitSpecifier } from '../../core/resolve/glob/specifier';
import { pluginCache } from '../../service/bridge';
import { type Claim, digestWithOptions, type PlainClaim, readPackageOptions } from './claims';

const identified = <Rest extends object>(rest: Rest): Rest & { id: string } => ({
  id: hash(JSON.stringify(rest)),
  ...rest,
});

/** An import that ends as the importer's own do, since the members' imports may follow it. */
function printNeighbour({ host, neighbourExt }: FileContext): string {
  const style = host.inPlace ? undefined : neighbourExt?.();
  return style ? `import "./_.${style === 'js' ? 'js' : 'ts'}";` : '';
}

export function makeClaims(
  resolutions: readonly Resolution[],
  context: FileContext,
  options: TransformOptions,
  target: () => Target,
): Claim[] {
  const { importer } = context;
  const disk = new Disk(pluginCache);
  const claims: Claim[] = [];
  const ordinary: PlainClaim['ordinary'][number][] = [];
  for (const resolution of resolutions) {
    const { syntax } = resolution;
    const typed = splitSpecifier(syntax.specifier).path;
    if (resolution.status === 'ordinary' && !hasPattern(typed)) {
      const folder = syntax.mayBeBare ? folderOf(typed, context, disk) : undefined;
      const [entry] = resolution.dependencies.existence;
      if (folder) ordinary.push(entry && entry !== folder ? [typed, folder, entry] : [typed, folder]);
    } else if (syntax.bindings.length > 0) {
      const digest = digestWithOptions(computeDigest([resolution]), context);
      const bases = (resolution.status !== 'ordinary' && resolution.wildcard?.bases) || [];
      const outline = printOutline(resolution, target()) + printNeighbour(context);
      claims.push(identified({ importer, outline, digest, bases, ...carryOptions(options) }));
    }
  }
  // An installed package's own folders don't change.
  if (claims.length === 0 && INSTALLED.test(importer)) return [];
  return [...claims, identified({ importer, packageOptions: readPackageOptions(importer, pluginCache), ordinary })];
}
