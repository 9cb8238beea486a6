export default (words) => words.welcome;
