import list from './dir/*';

export default list.map((module) => module.default);
