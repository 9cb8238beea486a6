import type { TransformOptions } from '@babel/core';
import { readSource } from '../../disk/io';
import { survey } from '../../survey';

export function digestOf(filename: string, options: TransformOptions): string {
  const caller = { name: '@babel/register', ...options.caller };
  return survey({ source: readSource(filename) ?? '', filename, scene: { babelOptions: { ...options, caller } } })
    .digest;
}
