const { withWildcard } = require('babel-plugin-wildcard/jest');

module.exports = withWildcard({});
