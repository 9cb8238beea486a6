/** Input past one of these ends in a quick error that names it. `maxFiles` is an option, and so is not here. */
export const MAX_PATTERN_LENGTH = 4096;
export const MAX_ALTERNATIVES = 1000;
export const MAX_EXTGLOB_NESTING = 64;
export const MAX_DEPTH = 64;
export const MAX_TEXT_MIB = 16;
/** Counted, not timed, so that a pattern that compiles on one machine compiles on all. */
export const MAX_EXTGLOB_STEPS = 50_000_000;
/** A file that holds a synced list. Its syntax tree is in memory twice, before and after an edit. */
export const MAX_LIST_MIB = 2;
export const MAX_LIST_NODES = 750_000;
/** The levels of that tree. Each call of a chain takes two. */
export const MAX_LIST_NESTING = 1000;
