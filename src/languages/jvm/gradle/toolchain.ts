import { rmSync } from 'node:fs';
import * as v from 'valibot';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isWithin, tryStat } from '../../../base/fs/paths.ts';
import { installPath, projectPath } from '../../../base/locations.ts';
import { stream } from '../../../base/process/process.ts';
import { timerDelay } from '../../../base/timers.ts';
import type { Context } from '../../../core/app/context.ts';
import { readStored, type StoredFormat } from '../../../core/config/store.ts';
import { hasErrors } from '../../../core/editor/diagnostic.ts';
import type { Step } from '../../../features/build/language-api.ts';
import { IDLE_MINUTES } from '../../../features/build/settings.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { type BuiltModule, firstFileIn, type Toolchain } from '../build-system.ts';
import { buildWords, GRADLE_BUILD, GRAILS_BUILD, sharedOptions } from '../ide-project.ts';
import { findLauncher } from '../launcher.ts';
import { centralMirror } from '../maven/mirror.ts';
import { withSiblingSources } from '../sibling-modules.ts';
import { findClassSource } from '../sources.ts';
import { parseFailedTests } from '../stack-traces.ts';
import type { TestName } from '../test-names.ts';
import { GRADLE, USE_MIRROR } from '../tools.ts';
import { buildTop, includedProjects } from './build-file.ts';
import { GRADLE_BUILDS } from './file-names.ts';
import { gradleFailure, parseGradle } from './messages.ts';

/** What `shine.gradle` writes about each project of the build. */
const MODULE: StoredFormat<BuiltModule> = {
  version: 1,
  schema: v.object({ folder: v.string(), classPath: v.array(v.string()) }),
};

const recordsOf = ({ root }: Project): string => projectPath('cache', root, 'gradle');

function recordedModules(project: Project): BuiltModule[] {
  return filesBelow(recordsOf(project)).flatMap((file) => readStored(file, MODULE) ?? []);
}

/** The project file's own words for Gradle. The `grails` command passes on those that follow `gradle`. */
export function readGradleWords(project: Project): string[] {
  const [first, ...rest] = buildWords(project, GRAILS_BUILD);
  return first === 'gradle' ? rest : buildWords(project, GRADLE_BUILD);
}

export async function gradleStep(ctx: Context, project: Project, args: readonly string[]): Promise<Step> {
  const { argv, env } = await findLauncher(ctx, project, GRADLE, buildTop(project.root));
  const idleMs = timerDelay(ctx.settings.get(IDLE_MINUTES) * 60_000);
  const mirror = ctx.settings.get(USE_MIRROR) ? centralMirror() : undefined;
  const place = { root: project.root, file: firstFileIn(project.root, GRADLE_BUILDS) ?? project.file };
  return {
    argv: [
      ...argv,
      '--console=plain',
      idleMs ? `-Dorg.gradle.daemon.idletimeout=${idleMs}` : '--no-daemon',
      ...['--init-script', installPath('src/languages/jvm/resources/shine.gradle')],
      ...(mirror ? [`-Pshine.mirror=${mirror}`] : []),
      ...args,
    ],
    cwd: project.root,
    env,
    parse(lines, status) {
      const found = [
        ...parseGradle(lines, place),
        ...(status === 0 ? [] : parseFailedTests(lines, withSiblingSources(project))),
      ];
      const explained = status === 0 || hasErrors(found);
      return explained ? found : [...found, ...gradleFailure(lines, place)];
    },
  };
}

/** Gradle fails a module in which a filter finds no test, so only the one that holds the class is asked. */
function testTask(project: Project, { className }: TestName): string {
  const file = findClassSource(project, className) ?? project.root;
  const top = buildTop(project.root);
  const [module] = includedProjects(top)
    .filter(({ folder }) => isWithin(folder, file))
    .sort((a, b) => b.folder.length - a.folder.length);
  const task = /[\\/]src[\\/]integration-?test[\\/]/i.test(file.slice(top.length)) ? 'integrationTest' : 'test';
  return module || top === project.root ? `${module?.path ?? ''}:${task}` : task;
}

export const gradle: Toolchain = {
  async build(ctx, project, { release, compileOnly }) {
    const words = compileOnly ? sharedOptions(readGradleWords(project)) : readGradleWords(project);
    const tasks = [...words, ...(release ? ['assemble'] : []), 'shineBuild'];
    const step = await gradleStep(ctx, project, [`-Pshine.records=${recordsOf(project)}`, ...tasks]);
    return [
      {
        ...step,
        async run({ signal }, onText) {
          const earlier = filesBelow(recordsOf(project)).map((file) => ({ file, time: tryStat(file)?.mtimeMs }));
          const status = await stream({ ...step, signal }, onText);
          // A good build writes every module's record again, so one that it left is of a module that is gone.
          const gone = status === 0 ? earlier.filter(({ file, time }) => tryStat(file)?.mtimeMs === time) : [];
          for (const { file } of gone) rmSync(file, { force: true });
          return status;
        },
      },
    ];
  },

  async test(ctx, project, only) {
    // A filter cannot say that a dot is part of a Spock feature's name.
    const name = only && [only.className, only.method?.replaceAll('.', '*')].filter(Boolean).join('.');
    const filter = name ? ['--tests', name, ...(only.method ? [] : ['--tests', `${name}$*`])] : [];
    const task = only ? ['-Pshine.tests=some', testTask(project, only), ...filter] : ['-Pshine.tests=all', 'test'];
    return [await gradleStep(ctx, project, [...sharedOptions(readGradleWords(project)), ...task])];
  },

  async outputs(ctx, project) {
    return { steps: [await gradleStep(ctx, project, [...sharedOptions(readGradleWords(project)), 'clean'])] };
  },

  modules: async (_ctx, project) => recordedModules(project),
};
