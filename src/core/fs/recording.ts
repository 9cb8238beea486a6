import { ignoreAnyError } from '../errors';
import { Disk } from './disk';
import { tryRead } from './io';
import { listFolder, statKind } from './listing';

/** A disk that remembers every answer that it gave, and so can tell later whether they all still hold. */
export class RecordingDisk extends Disk {
  private readonly texts = new Map<string, string | undefined>();

  override noteFile(file: string): void {
    super.noteFile(file);
    if (!this.texts.has(file)) this.texts.set(file, tryRead(file));
  }

  /** True also for a folder that it never listed. */
  isListingUnchanged(folder: string): boolean {
    const before = this.listings.get(folder);
    return before === undefined || before === ignoreAnyError(() => listFolder(folder, this.cache));
  }

  isUnchanged(): boolean {
    return (
      [...this.listings.keys()].every((folder) => this.isListingUnchanged(folder)) &&
      [...this.kinds].every(([target, kind]) => statKind(target) === kind) &&
      [...this.texts].every(([file, text]) => tryRead(file) === text)
    );
  }
}
