import type { Host } from './project/host';

/** On `globalThis`, since each entry point is a bundle of its own. */
const ADAPTED = Symbol.for('babel-plugin-wildcard.adapted');
const shared = globalThis as { [ADAPTED]?: Set<string> };
const warned = new Set<string>();

export function warn(message: string): void {
  console.warn(`babel-plugin-wildcard: ${message}`);
}

/** For adapters that have no say over Babel's `caller`: tells the plugin that this process is looked after. */
export function markAdapted(host: Host): void {
  (shared[ADAPTED] ??= new Set()).add(host.name);
}

export function warnIfUnadapted({ name, adapter }: Host): void {
  if (adapter === undefined || warned.has(name) || shared[ADAPTED]?.has(name)) return;
  warned.add(name);
  warn(
    `${name} caches each file by its text, so a wildcard will miss files that come and go. ` +
      `Add ${adapter}. The "quiet" option turns this warning off.`,
  );
}
