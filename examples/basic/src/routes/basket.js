export default (words) => `${words.basket} (0)`;
