// Tells whether claims still hold. A wildcard is resolved again from its outline, unless nothing that it read has changed.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { readHostSettings, restoreOptions } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { type Dependencies, Disk, tryRead, writeIfChanged } from '../../core/fs';
import { isBareFolder } from '../../core/resolve/base/entry';
import type { FolderIndex } from '../../core/resolve/folder-index';
import { ownBuild, Service } from '../../service';
import { createFactCheck, type Fact, takeFacts, toDependencies } from '../../service/facts';
import { type Claim, digestWithOptions, isWildcardClaim, readPackageOptions } from './claims';
import type { PlainClaim, WildcardClaim } from './claims';

/** For as long as these facts hold, so do these claims. The wildcards of one folder share a proof. */
interface Proof {
  readonly facts: Map<string, Fact>;
  readonly claims: Set<string>;
  /** How many of each index's facts it has. */
  readonly taken: WeakMap<object, Map<string, number>>;
}

const createProof = (facts: readonly Fact[] = [], claims: readonly string[] = []): Proof => ({
  facts: new Map(facts.map((fact) => [fact.join('\0'), fact])),
  claims: new Set(claims),
  taken: new WeakMap(),
});

/** A proof that rests on a function or a RegExp serves only the process that has loaded the config. */
const UNSAVED = '\0';
const proofNameOf = ({ bases, uncarried }: WildcardClaim): string => (uncarried ? UNSAVED : '') + bases.join('\n');

export class Checker {
  private readonly service = new Service({ sharesPluginCache: true });
  readonly cache = this.service.cache;
  private readonly proofs = new Map<string, Proof>();
  /** By claim, the options of what this process has compiled, with their functions and RegExps. */
  private readonly liveOptions = new Map<string, TransformOptions>();
  private hasUnsavedProofs = false;

  /** For claims that this process has just made, which can then be checked without loading the config again. */
  keepOptions(claims: readonly Claim[]): void {
    for (const claim of claims)
      if (isWildcardClaim(claim) && claim.uncarried) this.liveOptions.set(claim.id, claim.options);
  }

  /** Looks at the disk afresh, and returns a function that tells whether a claim holds at this moment. */
  createCheck(): (claim: Claim) => boolean {
    this.service.invalidate();
    const holds = createFactCheck(this.cache);
    for (const [name, { facts }] of this.proofs) if (![...facts.values()].every(holds)) this.proofs.delete(name);
    const plainHolds = this.createPlainCheck();
    const check = (claim: Claim): boolean => (isWildcardClaim(claim) ? this.wildcardHolds(claim) : plainHolds(claim));
    return (claim) => ignoreAnyError(() => check(claim)) ?? false;
  }

  /** What to watch, for claims that have just been checked. */
  dependenciesOf(claims: readonly Claim[]): Dependencies {
    const dependencies = toDependencies([...this.proofs.values()].flatMap(({ facts }) => [...facts.values()]));
    for (const claim of claims)
      for (const [, folder, entry] of isWildcardClaim(claim) ? [] : claim.ordinary)
        dependencies.existence.add(entry ?? folder);
    return dependencies;
  }

  /** Proofs only save time, so a file that is missing, old or damaged does no harm. */
  load(file: string): void {
    ignoreAnyError(() => {
      const { build, proofs } = JSON.parse(tryRead(file) ?? '');
      for (const [name, facts, claims] of build === ownBuild() ? proofs : [])
        this.proofs.set(name, createProof(facts, claims));
    });
  }

  save(file: string): void {
    if (!this.hasUnsavedProofs) return;
    this.hasUnsavedProofs = false;
    const proofs = [...this.proofs]
      .filter(([name]) => !name.startsWith(UNSAVED))
      .map(([name, { facts, claims }]) => [name, [...facts.values()], [...claims]]);
    ignoreAnyError(() => writeIfChanged(file, JSON.stringify({ build: ownBuild(), proofs })));
  }

  private createPlainCheck(): (claim: PlainClaim) => boolean {
    const disk = new Disk(this.cache);
    const optionsByFolder = new Map<string, string>();
    return ({ importer, packageOptions, ordinary }) => {
      const here = path.dirname(importer);
      if (!optionsByFolder.has(here)) optionsByFolder.set(here, readPackageOptions(importer, this.cache));
      const isOrdinary = ([typed, folder, entry]: (typeof ordinary)[number]): boolean =>
        (entry !== undefined && disk.kind(entry) === 'file') ||
        !isBareFolder({ typed, folder, importer, isNamespace: true }, disk);
      return optionsByFolder.get(here) === packageOptions && ordinary.every(isOrdinary);
    };
  }

  private wildcardHolds(claim: WildcardClaim): boolean {
    const name = proofNameOf(claim);
    const proof = this.proofs.get(name) ?? createProof();
    if (proof.claims.has(claim.id)) return true;

    const disk = new Disk(this.cache);
    const live = this.liveOptions.get(claim.id);
    const hostContext = readHostSettings(claim.options.caller) ?? {};
    const restored = restoreOptions(live ? { options: live } : claim, { filename: claim.importer, hostContext });
    const input = { ...restored, source: claim.outline, isOutline: true, disk };
    const { digest, config, dependencies, syntaxError } = this.service.analyze(input);
    if (syntaxError || digestWithOptions(digest, config?.context) !== claim.digest) return false;

    const ofIndexes = [...dependencies.shared].flatMap((index) => {
      if (!proof.taken.has(index)) proof.taken.set(index, new Map());
      return takeFacts(index as FolderIndex, proof.taken.get(index));
    });
    for (const fact of [...takeFacts({ dependencies, disk }), ...ofIndexes]) proof.facts.set(fact.join('\0'), fact);
    proof.claims.add(claim.id);
    this.proofs.set(name, proof);
    this.hasUnsavedProofs ||= !claim.uncarried;
    return true;
  }
}

/** The generation and the watcher share what has been proved. */
export const checker = new Checker();
