import { join } from 'node:path';
import { isFile } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import type { BuildRequest, Outputs, Step } from '../../features/build/language-api.ts';
import type { Project } from '../../features/project/language-api.ts';
import { GRADLE_BUILDS, GRADLE_SETTINGS } from './gradle/file-names.ts';
import type { TestName } from './test-names.ts';

export type BuildSystem = 'javac' | 'maven' | 'gradle';

/** What a build leaves to run: a plain project's one, or one for each module. */
export interface BuiltModule {
  folder: string;
  /** Absolute paths. */
  classPath: string[];
  /** What the build file names, if anything. */
  mainClass?: string;
  jvmArgs?: string[];
  /** The `java` of the build's own toolchain. */
  java?: string;
}

/** What differs between javac, Maven and Gradle. */
export interface Toolchain {
  build(ctx: Context, project: Project, request: BuildRequest): Promise<Step[]>;
  test(ctx: Context, project: Project, only?: TestName): Promise<Step[]>;
  outputs(ctx: Context, project: Project): Promise<Outputs>;
  /** Only valid after a good build. */
  modules(ctx: Context, project: Project): Promise<BuiltModule[]>;
}

export const firstFileIn = (folder: string, names: readonly string[]): string | undefined =>
  names.map((name) => join(folder, name)).find(isFile);

/** A build file that is the project file decides. Beside an IDE's project file Gradle wins, as in Moonshine. */
export function detectBuildSystem({ root, file }: Pick<Project, 'root' | 'file'>): BuildSystem {
  if (/pom\.xml$/i.test(file)) return 'maven';
  if (/\.gradle(\.kts)?$/i.test(file) || firstFileIn(root, [...GRADLE_BUILDS, ...GRADLE_SETTINGS])) return 'gradle';
  return isFile(join(root, 'pom.xml')) ? 'maven' : 'javac';
}
