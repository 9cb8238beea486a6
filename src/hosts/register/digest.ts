import type { TransformOptions } from '@babel/core';
import { readSource } from '../../disk/io';
import type { Told } from '../../project/project';
import { survey } from '../../survey';

export function digestOf(filename: string, options: TransformOptions, told: Told): string {
  const scene = { ...told, babelOptions: { ...options, caller: { name: '@babel/register', ...options.caller } } };
  return survey({ source: readSource(filename) ?? '', filename, scene }).digest;
}
