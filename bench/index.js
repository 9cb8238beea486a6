// npm run bench [-- compile | importers [host] | hosts [pattern [seconds]] | one-line [pattern [seconds]] | barrel | types | sync | lists | adopt [repository] | watch | dev-server [rounds] | limits]
const os = require('node:os');

const PARTS = [
  'compile',
  'importers',
  'hosts',
  'one-line',
  'barrel',
  'types',
  'sync',
  'lists',
  'adopt',
  'watch',
  'dev-server',
  'limits',
];
const [, , only, ...rest] = process.argv;

async function main() {
  if (only && !PARTS.includes(only))
    throw new Error(`There is no benchmark "${only}". There are: ${PARTS.join(', ')}.`);
  console.log(
    `Node ${process.version}, Babel ${require('@babel/core').version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`,
  );
  for (const part of only ? [only] : PARTS) {
    console.log(`\n${part}`);
    await require(`./${part}`)(...rest);
  }
}

main();
