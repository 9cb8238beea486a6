// This is loaded into @babel/register's own module cache, and so shares the copy of the plugin that Babel runs.
import type { HostContext } from '../../core/config';
import { readSource } from '../../core/fs';
import { Service } from '../../service';

export const service = new Service({ sharesPluginCache: true });
service.invalidate();

export function readDigest(filename: string, hostContext: HostContext): string {
  return service.analyze({ source: readSource(filename) ?? '', filename, hostContext }).digest;
}
