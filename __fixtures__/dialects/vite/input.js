export default import.meta.glob('./dir/*.js', { eager: true, import: 'default' });
