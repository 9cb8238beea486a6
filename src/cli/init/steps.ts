// What each script makes of a wildcard, by the table of tools.
import type { Command } from './commands';
import type { Setup } from './setup';
import type { InlineWildcard } from './sources';
import { TOOLS } from './tools';
import type { Judgement, Tool } from './tools/tool';

export interface Step extends Judgement {
  readonly command: Command;
}

/** From worst to best. A script gets the worst of its steps. */
const VERDICTS = ['synced lists only', 'needs this by hand', 'not known', 'wildcards work'] as const;
type Verdict = (typeof VERDICTS)[number];

export const findTool = ({ program }: Command): Tool | undefined =>
  TOOLS.find(({ programs }) => programs.includes(program));

export function toSteps(commands: readonly Command[], setup: Setup): Step[] {
  return commands.flatMap((command) => {
    const tool = findTool(command);
    if (command.args[0] === 'lint') return [];
    if (!tool) return { command, tool: command.program, kind: 'unknown' };
    const usual: Judgement = { tool: tool.name, kind: tool.setUp ? 'adapter' : 'plain' };
    const judgement = tool.judge ? tool.judge(command, setup, usual) : usual;
    return judgement ? { command, ...judgement } : [];
  });
}

const worstOf = (verdicts: readonly Verdict[]): Verdict | undefined =>
  VERDICTS.find((verdict) => verdicts.includes(verdict));

/** A step's verdict once the plan is carried out, wherever its adapter has an effect. */
function judge({ kind, tool }: Step, setup: Setup): Verdict {
  const built = (): Step[] => toSteps(setup.build, setup).filter((step) => step.kind !== 'output');
  if (kind === 'output') return worstOf(built().map((step) => judge(step, setup))) ?? 'not known';
  if (kind !== 'adapter' && kind !== 'types') return kind === 'plain' ? 'synced lists only' : 'not known';
  const need = setup.findUnmet(tool);
  if (need) return need.isVital ? 'needs this by hand' : 'synced lists only';
  if (kind === 'types' && !setup.isInline) return 'synced lists only';
  return setup.tools.has(tool) ? 'wildcards work' : 'not known';
}

/** Whether a step loads a wildcard, and can't compile it. */
export function failsOn(step: Step, wildcard: InlineWildcard, setup: Setup): boolean {
  if (step.kind === 'output' || wildcard.isType) return false;
  if (judge(step, setup) !== 'synced lists only') return step.except?.meets(wildcard) ?? false;
  return step.meets?.(wildcard) ?? !wildcard.isInTest;
}

/** A script's verdict, with the tools that have it. It is absent if the script loads no source. */
export function judgeScript(
  name: string,
  setup: Setup,
): { name: string; verdict: Verdict; tools: string[] } | undefined {
  const judged = toSteps(setup.commandsOf([name]), setup).flatMap((step) => {
    const verdict = judge(step, setup);
    // Whatever runs a build's output has compiled nothing.
    if (step.kind === 'output') return verdict === 'wildcards work' ? [] : { verdict, tool: 'runs the built code' };
    if (verdict !== 'wildcards work' || !step.except) return { verdict, tool: step.tool };
    const fails = setup.sources.wildcards.some((wildcard) => failsOn(step, wildcard, setup));
    return fails
      ? { verdict: VERDICTS[0], tool: `${step.tool}, ${step.except.where}` }
      : { verdict, tool: `${step.tool}, but not ${step.except.where}` };
  });
  const verdict = worstOf(judged.map((step) => step.verdict));
  const tools = judged.filter((step) => step.verdict === verdict).map(({ tool }) => tool);
  return verdict && { name, verdict, tools: [...new Set(tools)] };
}
