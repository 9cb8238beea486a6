// The patterns that a file's paths suggest. Each is only a candidate, until its list has been read.
import path from 'node:path';
import { findSpecifiers } from '../../core/exports/specifiers';
import {
  type Disk,
  INSTALLED,
  isDeclarationFile,
  isRelative,
  isScriptFile,
  splitName,
  upwards,
  withoutScriptExtension,
} from '../../core/fs';
import { groupBy } from '../../core/guards';
import { hasPattern, splitSpecifier } from '../../core/resolve/glob/specifier';
import { escapeGlob, findFile, type ListFile } from '../sync';

export const LEAST_MEMBERS = 3;

export interface Candidate {
  readonly pattern: string;
  readonly folder: string;
  /** It is the same for every file that spells this pattern, from whatever folder. */
  readonly id: string;
  /** How many of the file's paths could be its members'. */
  readonly size: number;
}

export const isIndex = (file: string): boolean => /^(index|mod|public[-_]api)\.[^.]+$/.test(path.basename(file));

const RELATIVE_ARGUMENT = /\(\s*['"`](\.\.?\/[^'"`\r\n]+)/g;

/** The paths in a file's text, with no parse. It may see too much, such as an import inside a comment. */
export function scanPaths(text: string): string[] {
  const given = [...text.matchAll(RELATIVE_ARGUMENT)].map((match) => match[1]!);
  return [...new Set([...findSpecifiers(text).map(({ specifier }) => specifier), ...given])];
}

/** A test that spares most files a parse: three of their paths are in one folder, or in its subfolders. */
export function mayHoldList(file: string, specifiers: readonly string[]): boolean {
  if (isIndex(file)) return specifiers.length > 0;
  const folders = specifiers.flatMap((specifier) => {
    const segments = specifier.split('/');
    return [1, 2, 3].filter((depth) => depth < segments.length).map((depth) => segments.slice(0, -depth).join('/'));
  });
  return [...groupBy(folders, String).values()].some(({ length }) => length >= LEAST_MEMBERS);
}

interface Reading {
  /** The segments of the path that come before the pattern. */
  readonly base: readonly string[];
  readonly rest: string;
  /** The folder that the pattern would look in. */
  readonly folder: string;
  /** The file or folder that would be the member. */
  readonly member: string;
}

/** A pattern's last segment, where each subfolder has one such file: `*.module`, `*.vue`, `*Slice` for `users/userSlice`, or `router`. */
function findNameInFolder(file: string, suffix: string, extension: string): string {
  const name = path.basename(file);
  const folder = path.basename(path.dirname(file));
  const stem = withoutScriptExtension(name);
  if (suffix !== extension || (extension !== '' && splitName(name).stem === folder)) return `*${suffix}`;
  const lastWord = /(?<=[a-z\d])([A-Z][a-z]+|[-_][a-z]+)$/.exec(stem)?.[0];
  const startsAsFolder = stem.toLowerCase().startsWith(folder.toLowerCase().replace(/s$/, ''));
  return lastWord !== undefined && startsAsFolder ? `*${lastWord}` : escapeGlob(stem);
}

/** The ways in which a path, such as `./users/users.module`, may be one of a list's. */
function listReadings(specifier: string, file: string, disk: Disk): Reading[] {
  const segments = specifier.replace(/(\/index(\.[cm]?[jt]sx?)?|\/)$/, '').split('/');
  const name = path.basename(file);
  const folder = path.dirname(file);
  const stem = withoutScriptExtension(name);
  const typed = withoutScriptExtension(segments.at(-1)!);
  const isFolder = (typed !== stem && typed !== splitName(name).stem) || (isIndex(file) && isScriptFile(file));
  const extension = isScriptFile(name) ? '' : escapeGlob(path.extname(name));
  const suffix = escapeGlob(/(?<=.)\..*/s.exec(stem)?.[0] ?? '');
  const deep = extension === '' ? '**' : `**/*${extension}`;
  // With no subfolder, `**` would only find again what `*` does.
  const hasSubfolder = disk.peek(folder).some(({ kind }) => kind === 'folder');
  const beside = [`*${extension}`, `*${suffix}`, ...(hasSubfolder ? [deep] : [])];
  const inFolders = ['*', `*/${findNameInFolder(file, suffix, extension)}`, deep];
  // The ends of the patterns that stand for the path's last segment, its last two, and so on.
  const rests = isFolder ? [['*', deep], [deep]] : [beside, inFolders, [deep]];
  const folders = [...upwards(folder)].slice(Number(isFolder));
  return rests.flatMap((ends, above) => {
    const base = segments.slice(0, -1 - above);
    if (base.length === 0 || segments.slice(base.length).some((segment) => /^\.\.?$/.test(segment))) return [];
    // A whole tree may be listed if it is a folder of its own, such as a router's pages.
    const wanted = ends.filter((rest) => rest !== deep || /\w/.test(base.at(-1)!));
    return [...new Set(wanted)].map((rest) => ({
      base,
      rest,
      folder: folders[above]!,
      member: rest === '*' && above > 0 ? folder : file,
    }));
  });
}

export function listCandidates(listFile: ListFile): Candidate[] {
  const specifiers = new Set(listFile.paths.map(({ specifier }) => specifier));
  const readings = [...specifiers].flatMap((specifier) => {
    const typed = splitSpecifier(specifier).path;
    const mayBeMember = !hasPattern(typed) && (typed.includes('/') || isRelative(typed));
    const file = mayBeMember ? findFile(specifier, listFile) : undefined;
    const isOwn = file !== undefined && !INSTALLED.test(file) && !isDeclarationFile(file);
    return isOwn ? listReadings(typed, file, listFile.disk) : [];
  });
  const byPattern = groupBy(readings, ({ base, rest }) => [...base.map(escapeGlob), rest].join('/'));
  return [...byPattern].map(([pattern, own]) => ({
    pattern,
    folder: own[0]!.folder,
    id: `${own[0]!.folder}\0${own[0]!.rest}`,
    size: new Set(own.map(({ member }) => member)).size,
  }));
}
