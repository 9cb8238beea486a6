import * as routes from './routes/**?shape=flat&case=none';
import { En, De } from './locales/*';

for (const [name, render] of Object.entries(routes)) {
  console.log(`/${name}`.padEnd(14), render(En).padEnd(16), render(De));
}
