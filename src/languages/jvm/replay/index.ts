// Builds what Maven or Gradle would, in the resident JVM and into Shine's own folders. The caller makes sure that the
// recording's inputs are unchanged. `root` is the folder of the project that the recording belongs to.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder } from '../../../base/fs/folders.ts';
import { shortPath } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import { withLock } from '../../../base/process/lock.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { keepWarm, takeWarm } from '../../../features/build/warm-compilers.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { rehearse, type Updated } from '../javac/incremental.ts';
import { formatMessages, toDiagnostics } from '../javac/report.ts';
import { readJointStamp } from '../javac/stamps.ts';
import type { Recording, SourceSet } from '../recording/types.ts';
import { type Baseline, listOutputs, readBaseline, SourceStamps, takeBaseline } from './baseline.ts';
import { describePart, findParts, ownPath, type Part, replayFolder, withDependencies } from './layout.ts';
import { replayPart } from './replay-part.ts';
import { toUnit } from './units.ts';

type Place = Pick<Project, 'root' | 'file'>;

export interface Replayed {
  ok: boolean;
  /** With the warnings of the files that were not compiled again. */
  diagnostics: Diagnostic[];
  /** For the console. */
  text: string;
  /** The sources that were compiled. */
  compiled: string[];
  /** The files in Shine's folders that were written or removed. */
  changed: string[];
  /** Shine's folder for each recorded output. One that is used in place has no entry. */
  outputs: Record<string, string>;
}

/** The parts to replay, in order. */
type Plan = Map<Part, Baseline>;

interface WarmUp {
  /** Ends it, though not in the middle of a part that is `needed` anyway. */
  stop(needed?: Plan): Promise<void>;
}

/** The roots that this process has replayed. */
const hasReplayed = new Set<string>();

const lockName = (root: string): string => `replay ${replayFolder(root)}`;

/** Why the tool has to build the `wanted` sets of the recording, if it has. It changes nothing. */
export function whyNoReplay({ root }: Place, recording: Recording, wanted: readonly SourceSet[]): string | undefined {
  const plan = makePlan(root, recording, wanted);
  return typeof plan === 'string' ? plan : undefined;
}

/** Builds the `wanted` sets and all that they are built or run with. Some reasons show only while compiling. */
export async function replay(
  ctx: Context,
  project: Place,
  recording: Recording,
  wanted: readonly SourceSet[],
): Promise<Replayed | { reason: string }> {
  const { root } = project;
  const first = makePlan(root, recording, wanted);
  if (typeof first === 'string') return { reason: first };
  const warming = takeWarm<WarmUp>('warm-up', root);
  if (warming) void warming.stop(first);
  const work = async (): Promise<Replayed | { reason: string }> => {
    const plan = warming ? makePlan(root, recording, wanted) : first;
    if (typeof plan === 'string') return { reason: plan };
    const outputs = mapOutputs(plan);
    const results = await runPlan(ctx, root, plan, outputs);
    if (typeof results === 'string') return { reason: results };
    const messages = results.flatMap((result) => result.messages);
    // After a restart the stored state may have spared this build the JVM, which the next will need.
    if (!warming && !hasReplayed.has(root) && results.every(({ ok }) => ok)) warmUp(ctx, project, recording, plan);
    hasReplayed.add(root);
    return {
      ok: results.every(({ ok }) => ok),
      diagnostics: toDiagnostics(project, messages),
      text: formatMessages(results.map(({ printed }) => printed).join(''), messages),
      compiled: results.flatMap(({ compiled }) => compiled),
      changed: results.flatMap(({ changed }) => changed),
      outputs: Object.fromEntries(outputs),
    };
  };
  return withLock(lockName(root), work, { signal: ctx.signal });
}

/** Call it before the tool runs, so that the two do not compete. */
export async function stopWarmUp({ root }: Place): Promise<void> {
  await takeWarm<WarmUp>('warm-up', root)?.stop();
}

/**
 * Call it as soon as the tool has ended, even after a failure, with the recording of that very build. `startedAt` is
 * `Date.now()` from before the tool started.
 */
export async function adoptBuild(project: Place, recording: Recording, startedAt: number): Promise<void> {
  const { root } = project;
  await stopWarmUp(project);
  await withLock(lockName(root), async () => {
    const parts = findParts(root, recording);
    const stamps = new SourceStamps(startedAt);
    for (const part of parts) if (part.set.built) takeBaseline(part, recording, stamps);
    const folders = listFolder(replayFolder(root)).map(({ name }) => join(replayFolder(root), name));
    const unused = folders.filter((folder) => recording.complete && !parts.some((part) => part.folder === folder));
    for (const folder of unused) rmSync(folder, { recursive: true, force: true });
  }).catch(async (error) => {
    log(error);
    await forgetReplays(project);
  });
}

/**
 * Compiles the built sets in the background, so that the first edit is fast. It returns at once. It leaves the parts
 * `inUse` alone: some are compiled afresh every time, and a program may be starting from their classes.
 */
export function warmUp(ctx: Context, { root }: Place, recording: Recording, inUse?: Plan): void {
  const controller = new AbortController();
  let current: Part | undefined;
  let stopped = false;
  const work = async (): Promise<void> => {
    const built = recording.modules.flatMap(({ sourceSets }) => sourceSets.filter((set) => set.built));
    const plan = makePlan(root, recording, built);
    if (typeof plan === 'string') return;
    const background = { ...ctx, signal: controller.signal };
    const outputs = mapOutputs(plan);
    const rest = new Map([...plan].filter(([part]) => !hasPart(inUse, part)));
    await runPlan(background, root, rest, outputs, (part) => {
      current = part;
      return !stopped;
    });
    current = undefined;
    for (const part of plan.keys()) {
      for (const call of stopped ? [] : part.set.compilations) {
        await rehearse(background, toUnit(root, part, call, outputs), join(part.folder, 'rehearsal'));
      }
    }
  };
  const done = new Promise((resolve) => setTimeout(resolve, 50))
    .then(() => (stopped ? undefined : withLock(lockName(root), work, { signal: controller.signal })))
    .catch((error) => controller.signal.aborted || log(error))
    .then(() => void (stopped || takeWarm('warm-up', root)));
  keepWarm<WarmUp>(ctx, 'warm-up', root, {
    async stop(needed) {
      stopped = true;
      if (!hasPart(needed, current)) controller.abort();
      await done;
    },
  });
}

/** Deletes Shine's own outputs, as part of a clean. */
export async function forgetReplays(project: Place): Promise<void> {
  await stopWarmUp(project);
  rmSync(replayFolder(project.root), { recursive: true, force: true });
}

function makePlan(root: string, recording: Recording, wanted: readonly SourceSet[]): Plan | string {
  const plan: Plan = new Map();
  const stamps = new SourceStamps();
  for (const part of withDependencies(findParts(root, recording).filter(({ set }) => wanted.includes(set)))) {
    const baseline = part.set.built ? readBaseline(part) : undefined;
    if (!baseline) return `${describePart(part)} has not been built yet`;
    const gone = baseline.present.find((path) => !existsSync(path));
    if (gone) return `${shortPath(root, gone)} is gone`;
    const { needsTool } = baseline;
    if (!needsTool) plan.set(part, baseline);
    else if (
      stamps.withDependencies(part) !== baseline.sourceStamp ||
      readJointStamp(listOutputs(part)) !== baseline.outputStamp
    ) {
      return `${describePart(part)}: ${needsTool}`;
    }
  }
  return plan;
}

const hasPart = (plan?: Plan, part?: Part): boolean =>
  [...(plan?.keys() ?? [])].some(({ folder }) => folder === part?.folder);

const mapOutputs = (plan: Plan): Map<string, string> =>
  new Map([...plan.keys()].flatMap((part) => part.set.outputs.map((output) => [output, ownPath(part, output)])));

/** Stops at the first failure, as the tools do, or at a part that `mayStart` refuses. */
async function runPlan(
  ctx: Context,
  root: string,
  plan: Plan,
  outputs: ReadonlyMap<string, string>,
  mayStart = (_part: Part) => true,
): Promise<Updated[] | string> {
  const results: Updated[] = [];
  for (const [part, baseline] of plan) {
    if (!results.every(({ ok }) => ok) || !mayStart(part)) break;
    const more = await replayPart(ctx, root, part, baseline, outputs).catch((error: Error) => {
      ctx.signal.throwIfAborted();
      log(error);
      return `the resident compiler failed on ${describePart(part)}: ${error.message.replace(/\.? See the log\.$/, '')}`;
    });
    if (typeof more === 'string') return more;
    results.push(...more);
  }
  return results;
}
