export default { welcome: 'Bienvenue', basket: 'Panier', users: 'Utilisateurs' };
