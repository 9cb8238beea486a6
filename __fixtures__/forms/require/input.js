export default require('./dir/*').A.default;
