export default 'style';
