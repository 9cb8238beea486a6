export default 'my-file';
