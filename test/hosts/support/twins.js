// Builds a project twice under a real tool, with a wildcard and with imports by hand, and compares what runs.
const path = require('node:path');
const { write } = require('../../support/tree');
const { bin, node, PRINT, projectWith, resultOf } = require('./project');

/** `{ A: './a.js' }` is the object that a person would build of those files' default exports. */
function byHand(members) {
  const lines = Object.values(members).map((specifier, at) => `import _${at} from ${JSON.stringify(specifier)};`);
  return `${lines.join(' ')} const X = { ${Object.keys(members).map((key, at) => `${JSON.stringify(key)}: _${at}`)} };`;
}

/**
 * `wild` is a pattern or code, and `hand` its members or code; the code defines `X`. `then` is a file to add and the
 * members that it brings, for a second build from the warm cache. `from` is the folder to run in.
 */
async function expectTwins({
  host,
  files = [],
  wild,
  hand,
  then,
  at = 'src/main.js',
  from = '.',
  tools = bin(''),
  env,
  args = host.args,
}) {
  const source = (code) => ({ [at]: `${code}\n${PRINT} print(X);` });
  const open = (code) => projectWith(tools, host.files, files, source(code));
  const ours = open(/\s/.test(wild) ? wild : `import * as X from ${JSON.stringify(wild)};`);
  const theirs = open(typeof hand === 'string' ? hand : byHand(hand));
  async function compare() {
    const outcomes = await Promise.all(
      [ours, theirs].map((root) =>
        node(path.join(root, from), args(root), { TMPDIR: path.join(root, '../tmp'), ...env }),
      ),
    );
    expect(JSON.stringify(resultOf(outcomes[0]))).toBe(JSON.stringify(resultOf(outcomes[1])));
    expect(outcomes[0].output).not.toMatch(/babel-plugin-wildcard:|Validation Warning/);
  }
  await compare();
  if (!then) return;
  write(ours, then[0]);
  write(theirs, then[0], source(byHand({ ...hand, ...then[1] })));
  await compare();
}

module.exports = { expectTwins };
