// Runs Maven with Shine's extension, which reports what the build did.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../../../base/fs/paths.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { buildWords, MAVEN_BUILD } from '../ide-project.ts';
import type { Recorder, RecordRequest } from '../recording/types.ts';
import { readMavenOptions } from './command.ts';
import { extendedStep } from './extension.ts';
import { recordingOf } from './read-recording.ts';

const REPORT = 'maven.json';
const GOALS: Record<RecordRequest['goal'], string[]> = {
  // The extension hides the plugins from this phase, and does the work itself.
  describe: ['validate'],
  classes: ['process-classes'],
  'test-classes': ['process-test-classes'],
  release: ['package', '-DskipTests'],
};

export const mavenRecorder: Recorder = {
  name: 'Maven',

  plan: (ctx, project, request) =>
    extendedStep(ctx, project, [
      `-Dshine.goal=${request.goal}`,
      `-Dshine.report=${join(request.folder, REPORT)}`,
      ...wordsFor(project, request),
    ]),

  read(folder) {
    const file = join(folder, REPORT);
    const report = isFile(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
    return report?.modules.length ? recordingOf(report) : undefined;
  },
};

function wordsFor(project: Project, { goal, compileOnly, toolOptions }: RecordRequest): string[] {
  const own = compileOnly || goal === 'describe' ? readMavenOptions(project) : buildWords(project, MAVEN_BUILD);
  const packages = own.some((word) => /^(package|verify|install|deploy)$/.test(word));
  return [...own, ...toolOptions, ...(packages ? [] : GOALS[goal])];
}
