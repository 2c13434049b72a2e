// What Moonshine's .javaproj and .grailsproj have in common.

import { IdeFile, type Section } from '../../features/project/ide-file.ts';
import { commandWords } from '../../features/project/ide-values.ts';
import type { Project } from '../../features/project/language-api.ts';

export const MAVEN_BUILD: Section = ['mavenBuild', 'option'];
export const GRADLE_BUILD: Section = ['gradleBuild', 'option'];
export const GRAILS_BUILD: Section = ['grailsBuild', 'option'];

/** Moonshine builds and runs with one command line. Shine starts the program itself, after the build. */
const RUN_WORDS = /^(?:(?:.*:)?(?:run|bootRun)|run-app|exec:(?:java|exec))$/;

export function readIdeFile({ file }: Pick<Project, 'file'>): IdeFile | undefined {
  return /\.(java|grails)proj$/i.test(file) ? IdeFile.read(file) : undefined;
}

/** The words of a tool's command line in the project file, without those that would run the program. */
export function buildWords(project: Pick<Project, 'file'>, section: Section): string[] {
  return commandWords(readIdeFile(project)?.value(section, 'commandLine') ?? '').filter(
    (word) => !RUN_WORDS.test(word),
  );
}

/** The options among those words that tests and cleaning need too: properties, profiles and working offline. */
export const sharedOptions = (words: readonly string[]): string[] =>
  words.filter((word) => /^(-[DP].|-o$|--offline$)/.test(word) && !/^-D(skipTests|maven\.test\.skip)\b/.test(word));
