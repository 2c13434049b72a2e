import type { Program } from '../../../base/process/process.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Project } from '../../../features/project/language-api.ts';

/** What a compiler needs to know of a project, or of one part of a build. Paths are absolute, and need not exist. */
export interface Module {
  /** No other module of the build has it. */
  name: string;
  sources: string[];
  testSources: string[];
  libraries: string[];
  /** Those that only the tests have. */
  testLibraries: string[];
  /** The names of all the modules that it can use. */
  uses: string[];
  /** The Java version, such as `17` or `1.8`. */
  release?: string;
  /** The folder of the JDK that the build chose for it. */
  jdk?: string;
  encoding?: string;
  preview?: boolean;
  /** The build could not tell or get all its libraries. */
  partial?: boolean;
  /** Where the build puts the classes of its sources in other JVM languages. */
  otherClasses?: string[];
  /** A script that configures Groovy's compiler. */
  groovyConfig?: string;
}

/** How to ask a build tool for the modules. */
export interface ModuleLister {
  name: string;
  /** The files that decide the answer, whether they exist or not. */
  inputs(project: Project): string[];
  /** The program that downloads the libraries, and writes what it knows into an empty folder. */
  program(ctx: Context, project: Project, folder: string): Promise<Program>;
  /** After a failure it gives as much as was written. */
  read(folder: string): { modules: Module[]; complete: boolean };
}
