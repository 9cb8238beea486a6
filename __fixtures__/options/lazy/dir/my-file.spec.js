export default 'my-file.spec';
