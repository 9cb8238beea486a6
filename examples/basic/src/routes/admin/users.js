export default (words) => `${words.users} (2)`;
