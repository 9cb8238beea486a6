import { readSource } from '../../fs/io';
import type { HostContext } from '../../config/search';
import { analyze } from '../../transform/analyze';

export function readDigest(filename: string, hostContext: HostContext): string {
  return analyze({ source: readSource(filename) ?? '', filename, hostContext, tracksChanges: true }).digest;
}
