// A Babel plugin that has the text emitter write a file's wildcards out before Babel parses it, as an adapter would.
// Given in place of the real plugin, it sends any case that was written for Babel through that emitter.
require('esbuild-register/dist/node').register({ hookMatcher: (file) => file.endsWith('.ts') });
const { Service } = require('../../src/service');

const service = new Service();

module.exports = () => {
  let options;
  return {
    name: 'wildcard',
    manipulateOptions: (resolved) => void (options = resolved),
    parserOverride(source, parserOptions, parse) {
      const input = { source, filename: options.filename, hostContext: {}, findBabelOptions: () => options };
      return parse(service.transform(input).write()?.code ?? source, parserOptions);
    },
  };
};
