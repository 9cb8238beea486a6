// Most builds need none of these libraries, and each takes longer to load than the whole plugin.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as BabelCore from '@babel/core';
import type * as GetTsconfig from 'get-tsconfig';
import type Micromatch from 'micromatch';

export const micromatch = (): typeof Micromatch => require('micromatch');
export const getTsconfig = (): typeof GetTsconfig => require('get-tsconfig');
export const babelCore = (): typeof BabelCore => require('@babel/core');
