const context = require.context('./dir');

export default [context.keys(), context('./a').default];
