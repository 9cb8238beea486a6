export default 'unused';
