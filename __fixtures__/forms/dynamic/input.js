export default import('./dir/*');
