const { followsTheFolder } = require('../support/jest');
const { toolsIn } = require('../support/project');

describe('Jest 27', () => followsTheFolder(toolsIn('oldest')));
describe('Jest 29', () => followsTheFolder(toolsIn('newest')));
