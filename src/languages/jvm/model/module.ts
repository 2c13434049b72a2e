import type { Program } from '../../../base/process/process.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Module, Project } from '../../../features/project/language-api.ts';

declare module '../../../features/project/language-api.ts' {
  interface Module {
    /** The Java version, such as `17` or `1.8`. */
    release?: string;
    /** The folder of the JDK that the build chose for it. */
    jdk?: string;
    encoding?: string;
    preview?: boolean;
    /** Where the build puts the classes of its sources in other JVM languages. */
    otherClasses?: string[];
    /** A script that configures Groovy's compiler. */
    groovyConfig?: string;
  }
}

/** How to ask a build tool for the modules. */
export interface ModuleLister {
  name: string;
  /** The files that decide the answer, whether they exist or not. */
  inputs(project: Project): string[];
  /** The program that downloads the libraries, and writes what it knows into an empty folder. */
  program(ctx: Context, project: Project, folder: string): Promise<Program>;
  /** Reads what the program wrote, even after it failed. */
  read(folder: string): { modules: Module[]; complete: boolean };
}
