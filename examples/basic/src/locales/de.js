export default { welcome: 'Willkommen', basket: 'Warenkorb', users: 'Benutzer' };
