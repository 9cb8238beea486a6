export default 'Draft';
