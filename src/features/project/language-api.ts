import type { Context } from '../../core/app/context.ts';
import type { Language } from '../../core/app/language.ts';

declare module '../../core/app/language.ts' {
  interface Language {
    project?: ProjectPart;
  }
}

export interface ProjectPart {
  kinds: readonly ProjectKind[];
  /** For `project init`: the name and text of a project file around the source files that a folder already holds. */
  adopt?(root: string, files: readonly string[]): Promise<{ name: string; text: string }>;
}

/** One way in which a folder is a project. */
export interface ProjectKind {
  /** What the folder holds, in any letter case: `*.suffix`, a file's name, or a folder's name with a slash after it. */
  marker: string;
  /** Of several markers in one folder the lowest rank counts; two files of the same rank make the user choose. */
  rank: number;
  load(): Promise<ProjectFormat>;
}

export interface ProjectFormat {
  /** Reads the marker. Nothing means that it is another language's, as a Gradle build may be. It runs no program. */
  read(file: string, ctx: Context): ProjectData | undefined | Promise<ProjectData | undefined>;
  /** What `project set` and `project settings` can change. */
  fields?(project: Project): Field[];
  /** The project file's text with one field changed, and every other character as it was. */
  edit?(text: string, key: string, values: readonly string[], project: Project): string;
}

/** What a project file says. Paths use `/`, and are relative to the folder that holds the file. */
export interface ProjectData {
  name: string;
  type: string;
  sources: string[];
  /** A class's qualified name, or null. */
  main: string | null;
  output: string | null;
  options: Record<string, OptionValue>;
}

export type OptionValue = string | boolean;

/** The result of `project info`. `root` and `file` are absolute. */
export interface ProjectInfo extends ProjectData {
  root: string;
  file: string;
}

export interface Project extends ProjectInfo {
  language: Language;
  format: ProjectFormat;
}

export interface Field {
  /** `main`, `output`, `sources`, or a key of `options`. */
  key: string;
  summary: string;
  /** A `list` takes any number of values, the others one. A `boolean` arrives as `true` or `false`. */
  type: 'text' | 'boolean' | 'list' | 'class';
  choices?: readonly string[];
  /** Its value, where `project info` does not show it. */
  value?: OptionValue;
}
