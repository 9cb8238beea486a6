// How long the folder index may go unchecked. An adapter says when a build starts or a file changes. Bare Babel gives
// no such signal, so there is a time limit too.
const MAX_AGE_MS = 1000;

let generation = 0;

/** Says that any file may have changed, so all that is remembered must be checked before it is used again. */
export function expireIndex(): void {
  generation++;
}

/** The moment when something was checked against the disk. */
export class Stamp {
  private readonly generation = generation;
  private readonly time = performance.now();

  get isFresh(): boolean {
    return this.generation === generation && performance.now() - this.time < MAX_AGE_MS;
  }
}
