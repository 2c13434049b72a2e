import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isWithin } from '../../../base/fs/paths.ts';
import { projectPath } from '../../../base/locations.ts';
import { stream } from '../../../base/process/process.ts';
import type { Project } from '../../../features/project/language-api.ts';
import type { Toolchain } from '../build-system.ts';
import { sharedOptions } from '../ide-project.ts';
import { findClassSource } from '../sources.ts';
import type { TestName } from '../test-names.ts';
import { buildTop, includedProjects } from './build-file.ts';
import { gradleRecorder } from './recorder.ts';
import { gradleStep, readGradleWords } from './step.ts';

const recordsOf = ({ root }: Project): string => projectPath('cache', root, 'gradle');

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
    const folder = recordsOf(project);
    const goal = release ? 'release' : 'classes';
    const step = await gradleRecorder.plan(ctx, project, { goal, toolOptions: [], compileOnly, folder });
    return [
      {
        ...step,
        run({ signal }, onText) {
          rmSync(folder, { recursive: true, force: true });
          mkdirSync(folder, { recursive: true });
          return stream({ ...step, signal }, onText);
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

  modules: async (_ctx, project) =>
    (gradleRecorder.read(recordsOf(project))?.modules ?? []).map(({ folder, run, sourceSets }) => ({
      folder,
      classPath: run?.classPath ?? sourceSets.find(({ name }) => name === 'main')?.runtimeClassPath ?? [],
      mainClass: run?.mainClass,
      jvmArgs: run?.jvmArgs,
      java: run?.jdk && join(run.jdk, 'bin/java'),
    })),
};
