const warned = new Set<string>();

export function warn(message: string): void {
  console.warn(`babel-plugin-wildcard: ${message}`);
}

export function warnOnce(message: string): void {
  if (warned.size < warned.add(message).size) warn(message);
}
