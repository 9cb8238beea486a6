// Tells Jest which files a wildcard stands for, for --findRelatedTests, --onlyChanged and --watch.
import { pathsOf } from '../../resolve/members/values';
import { load } from '../../project/installed';
import { Ledger, type Setup } from './ledger';

type Extract = (code: string) => Iterable<string>;

interface Extractor {
  extract(code: string, file: string, defaultExtract: Extract): Iterable<string>;
  getCacheKey?(): string;
}

/** A broken Babel config is for the transformer to report, with the test that it fails. */
function orNothing<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

export function extractorFor(setup: Setup): Extractor {
  const ledger = new Ledger(setup);
  const loaded = setup.extractor === undefined ? undefined : load(setup.extractor);
  const upstream: Extractor | undefined = loaded?.default ?? loaded;
  return {
    extract(code, file, defaultExtract) {
      const findings = orNothing(() => ledger.enter(file, code).findings) ?? [];
      const matched = findings.flatMap((finding) =>
        finding.status === 'expanded' ? finding.values.flatMap(pathsOf) : [],
      );
      return new Set([...(upstream ? upstream.extract(code, file, defaultExtract) : defaultExtract(code)), ...matched]);
    },
    // Jest calls this just before it looks for changed files.
    getCacheKey() {
      orNothing(() => ledger.review());
      return `${ledger.id()} ${upstream?.getCacheKey?.() ?? ''}`;
    },
  };
}
