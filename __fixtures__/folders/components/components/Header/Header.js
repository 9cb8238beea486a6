export default 'Header';
