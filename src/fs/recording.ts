import { orNothing } from '../errors';
import { Disk, type Entry, type Kind, statKind } from '.';
import { readSource } from './io';
import { listFolder } from './listing';

/** A disk that remembers every answer that it gave, and so can tell later whether they all still hold. */
export class RecordingDisk extends Disk {
  private readonly kinds = new Map<string, Kind>();
  private readonly texts = new Map<string, string | undefined>();

  override kind(target: string): Kind {
    if (!this.kinds.has(target)) this.kinds.set(target, statKind(target));
    return this.kinds.get(target)!;
  }

  override noteFile(file: string): void {
    super.noteFile(file);
    if (!this.texts.has(file))
      this.texts.set(
        file,
        orNothing(() => readSource(file)),
      );
  }

  /** True also for a folder that it never listed. */
  isListingUnchanged(folder: string): boolean {
    const before: readonly Entry[] | undefined = this.listings.get(folder);
    return before === undefined || before === orNothing(() => listFolder(folder));
  }

  isUnchanged(): boolean {
    return (
      [...this.listings.keys()].every((folder) => this.isListingUnchanged(folder)) &&
      [...this.kinds].every(([target, kind]) => statKind(target) === kind) &&
      [...this.texts].every(([file, text]) => orNothing(() => readSource(file)) === text)
    );
  }
}
