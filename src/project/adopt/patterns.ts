// The patterns that a file's paths suggest. Each is only a candidate, until its list has been read.
import path from 'node:path';
import { findSpecifiers } from '../../core/exports/specifiers';
import {
  INSTALLED,
  isDeclarationFile,
  isRelative,
  isScriptFile,
  splitName,
  withoutScriptExtension,
} from '../../core/fs';
import { groupBy } from '../../core/guards';
import { hasPattern, splitSpecifier } from '../../core/resolve/glob/specifier';
import type { Barrel } from '../sync/barrel';
import { escapeGlob } from '../sync/comments';
import { findFile } from '../sync/files';

export const LEAST_MEMBERS = 3;

export interface Candidate {
  readonly pattern: string;
  /** It is the same for every file that spells this pattern, from whatever folder. */
  readonly id: string;
  /** How many of the file's paths could be its members'. */
  readonly size: number;
}

export const isIndex = (file: string): boolean => /^(index|mod|public[-_]api)\.[^.]+$/.test(path.basename(file));

const RELATIVE_ARGUMENT = /\(\s*['"`](\.\.?\/[^'"`\r\n]+)/g;

/** A test of a file's text, which spares most files a parse: it has three paths in one folder, or in its subfolders. */
export function mayHoldList(file: string, text: string): boolean {
  const given = [...text.matchAll(RELATIVE_ARGUMENT)].map((match) => match[1]!);
  const specifiers = new Set([...findSpecifiers(text).map(({ specifier }) => specifier), ...given]);
  if (isIndex(file)) return specifiers.size > 0;
  const folders = [...specifiers].flatMap((specifier) => {
    const segments = specifier.split('/');
    return [1, 2].filter((depth) => depth < segments.length).map((depth) => segments.slice(0, -depth).join('/'));
  });
  return [...groupBy(folders, String).values()].some(({ length }) => length >= LEAST_MEMBERS);
}

interface Reading {
  /** The segments of the path that come before the pattern. */
  readonly base: readonly string[];
  readonly rest: string;
  /** The file or folder that would be the member. */
  readonly member: string;
}

/** The ways in which a path, such as `./users/users.module`, may be one of a list's. */
function listReadings(specifier: string, file: string): Reading[] {
  const segments = specifier.replace(/(\/index(\.[cm]?[jt]sx?)?|\/)$/, '').split('/');
  const [name, folder] = [path.basename(file), path.dirname(file)];
  const isFolder =
    splitName(name).stem !== segments.at(-1) &&
    withoutScriptExtension(name) !== withoutScriptExtension(segments.at(-1)!);
  const isFolderIndex = isFolder || (isIndex(file) && isScriptFile(file));
  if (isFolderIndex) return [{ base: segments.slice(0, -1), rest: '*', member: folder }];

  const stem = withoutScriptExtension(name);
  const extension = isScriptFile(name) ? '' : escapeGlob(path.extname(name));
  const suffix = escapeGlob(/(?<=.)\..*/s.exec(stem)?.[0] ?? '');
  const beside = [...new Set([`*${extension}`, `*${suffix}`])].map((rest) => ({
    base: segments.slice(0, -1),
    rest,
    member: file,
  }));
  const last = suffix === '' || suffix === extension ? escapeGlob(stem) : `*${suffix}`;
  const inFolders = ['*', `*/${last}`].map((rest) => ({ base: segments.slice(0, -2), rest, member: folder }));
  return [...beside, ...(/^\.\.?$/.test(segments.at(-2) ?? '.') ? [] : inFolders)];
}

export function listCandidates(barrel: Barrel): Candidate[] {
  const specifiers = new Set(barrel.paths.map(({ specifier }) => specifier));
  const readings = [...specifiers].flatMap((specifier) => {
    const typed = splitSpecifier(specifier).path;
    const mayBeMember = !hasPattern(typed) && (typed.includes('/') || isRelative(typed));
    const file = mayBeMember ? findFile(specifier, barrel) : undefined;
    const isOwn = file !== undefined && !INSTALLED.test(file) && !isDeclarationFile(file);
    return isOwn ? listReadings(typed, file).filter(({ base }) => base.length > 0) : [];
  });
  const byPattern = groupBy(readings, ({ base, rest }) => [...base.map(escapeGlob), rest].join('/'));
  return [...byPattern].map(([pattern, own]) => ({
    pattern,
    id: `${path.dirname(own[0]!.member)}\0${own[0]!.rest}`,
    size: new Set(own.map(({ member }) => member)).size,
  }));
}
