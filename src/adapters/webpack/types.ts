// Keeps the types current for as long as a compiler watches. Lists are left alone, since a build never writes to a source.
import type { Compiler } from 'webpack';
import { startBackgroundSync } from '../../project/background';
import type { LoaderContext } from './context';

/** By root, since the compilers of a client and a server share one thread. */
const threads = new Map<string, { readonly compilers: Set<Compiler>; stop(): void }>();

export function keepTypesCurrent({ _compiler: compiler, rootContext: root }: LoaderContext): void {
  if (!compiler?.watchMode) return;
  const thread = threads.get(root) ?? { compilers: new Set(), stop: startBackgroundSync(root, { syncsLists: false }) };
  threads.set(root, thread);
  if (thread.compilers.has(compiler)) return;
  thread.compilers.add(compiler);
  compiler.hooks.watchClose.tap('wildcard', () => {
    const wasLast = thread.compilers.delete(compiler) && thread.compilers.size === 0;
    if (!wasLast) return;
    threads.delete(root);
    thread.stop();
  });
}
