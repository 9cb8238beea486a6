// In watch mode, Jest also keeps compiled files in memory, by their time. Touching an importer clears that too.
import { messageOf } from '../../errors';
import { ImporterWatcher } from '../../survey/watch';
import { warn } from '../../warnings';
import { Ledger, type Setup } from './ledger';

interface Hooks {
  onFileChange(listener: () => void): void;
}

class WildcardWatchPlugin {
  private readonly setups: readonly Setup[];

  constructor({ config }: { config: { setups: readonly Setup[] } }) {
    this.setups = config.setups;
  }

  apply(hooks: Hooks): void {
    // Jest sees only the files of its roots that it takes for modules.
    const watcher = new ImporterWatcher();
    // This is called at the start, and then before each run.
    hooks.onFileChange(() => {
      try {
        for (const setup of this.setups) {
          for (const [file, importer] of new Ledger(setup).review()) watcher.track(`${setup.folder} ${file}`, importer);
        }
      } catch (error) {
        warn(messageOf(error));
      }
    });
  }
}

export = WildcardWatchPlugin;
