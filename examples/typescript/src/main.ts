import * as commands from './commands/*';
import { banner } from './messages/*.txt?load=text';

const names: (keyof typeof commands)[] = ['add', 'sayHello'];

console.log(banner.trim(), names.join(', '));
console.log(commands.add(1, 2).toFixed(1));
console.log(commands.sayHello('world').toUpperCase());
