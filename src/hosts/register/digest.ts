import { readSource } from '../../disk/io';
import type { Scene } from '../../project/search';
import { survey } from '../../survey';

export function digestOf(filename: string, scene: Scene): string {
  return survey({ source: readSource(filename) ?? '', filename, scene, tracksChanges: true }).digest;
}
