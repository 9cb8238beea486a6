export default { welcome: 'Welcome', basket: 'Basket', users: 'Users' };
