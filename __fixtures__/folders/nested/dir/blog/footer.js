export default 'footer';
