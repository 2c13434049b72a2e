// Runs Maven with Shine's extension, which reports what the build did.
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { isFile } from '../../../base/fs/paths.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { buildWords, MAVEN_BUILD } from '../ide-project.ts';
import { findJdk } from '../jdk.ts';
import type { Recorder, RecordRequest } from '../recording/types.ts';
import { mavenStep, readMavenOptions, readStartOptions } from './command.ts';
import { compileExtension, extensionFolder } from './extension.ts';
import { recordingOf } from './read-recording.ts';

const REPORT = 'maven.json';
const EXTENSIONS = /(?:-D\s*|^)maven\.ext\.class\.path\s*=\s*(?:"([^"]*)"|(\S*))/gm;
const GOALS: Record<RecordRequest['goal'], string[]> = {
  // The extension hides the plugins from this phase, and does the work itself.
  describe: ['validate'],
  classes: ['process-classes'],
  'test-classes': ['process-test-classes'],
  release: ['package', '-DskipTests'],
};

export const mavenRecorder: Recorder = {
  name: 'Maven',

  async plan(ctx, project, request) {
    const extension = extensionFolder();
    const words = wordsFor(project, request);
    const given = words.flatMap((word) => /^(?:-D)?maven\.ext\.class\.path=(.*)/.exec(word)?.[1] ?? []);
    const [, quoted, bare] = [...readStartOptions(project).matchAll(EXTENSIONS)].at(-1) ?? [];
    // The last definition wins, so it has to hold the user's own extensions too.
    const extensions = [given.at(-1) ?? quoted ?? bare, extension].filter(Boolean).join(delimiter);
    const step = await mavenStep(ctx, project, [
      ...words,
      `-Dmaven.ext.class.path=${extensions}`,
      `-Dshine.goal=${request.goal}`,
      `-Dshine.report=${join(request.folder, REPORT)}`,
    ]);
    const jdk = await findJdk(ctx, project);
    return {
      ...step,
      async run(context, onText) {
        await compileExtension(jdk, extension, context.signal);
        return step.run(context, onText);
      },
    };
  },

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
