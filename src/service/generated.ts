// What marks a file in .wildcard/ as ours, and keeps other tools out of it.

export const OUTPUT = '.wildcard';
export const SIGNATURE = 'Written by `babel-wildcard types`. Safe to delete.';

/** ESLint reports a directive that silences nothing, so the second line turns on a rule that the third one breaks. */
export const HEADER = `/* eslint-disable */\n/* eslint no-warning-comments: [1, { "terms": ["written"] }] */\n// ${SIGNATURE}`;
