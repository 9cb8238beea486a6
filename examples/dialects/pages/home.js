export default 'Home';
