import { dirname, join } from 'node:path';
import { isFolder } from '../../base/fs/paths.ts';
import { isQualifiedName } from '../../features/project/class-name.ts';
import { ideFields, withField } from '../../features/project/ide-fields.ts';
import {
  BUILD_OPTIONS,
  CLASS_PATHS,
  cleanPath,
  IDE_OPTIONS,
  IdeFile,
  MOVIE,
  type Section,
} from '../../features/project/ide-file.ts';
import type { Field, ProjectData, ProjectFormat } from '../../features/project/language-api.ts';
import { sourceFolders } from '../../features/project/locate.ts';
import { type BuildSystem, detectBuildSystem } from '../jvm/build-system.ts';
import { GRADLE_BUILD, MAVEN_BUILD } from '../jvm/ide-project.ts';
import { DEFAULT_OUTPUT, LIBRARIES } from '../jvm/javac/options.ts';
import { findClassSource } from '../jvm/sources.ts';

const JVM_OPTIONS: Field = { key: 'jvmOptions', summary: 'Arguments for the JVM that runs the program', type: 'text' };
const JAVAC_OPTIONS: readonly Field[] = [
  { key: 'release', summary: 'The Java version to compile for, such as 17', type: 'text' },
  { key: 'encoding', summary: "The source files' encoding, if it is not UTF-8", type: 'text' },
  { key: 'additional', summary: 'More arguments for javac', type: 'list' },
];
const TEXT_OPTIONS = /^(mainclass|mainClassPath|jvmOptions|release|encoding|additional)$/i;

/** A field that lies outside `<build>`, and where. */
type Placed = Field & { section: Section };

const placed = (section: Section, key: string, summary: string, choices?: string[]): Placed => ({
  section,
  key,
  summary,
  choices,
  type: 'text',
});

const JDK_TYPE = placed(IDE_OPTIONS, 'jdkType', 'jdk-8 builds for Java 8', ['default-java', 'jdk-8']);
const PLACED: Record<BuildSystem, Placed[]> = {
  javac: [JDK_TYPE],
  gradle: [JDK_TYPE, placed(GRADLE_BUILD, 'commandLine', 'Tasks and options that Gradle gets in every build')],
  maven: [
    JDK_TYPE,
    placed(MAVEN_BUILD, 'commandLine', 'Goals and options that Maven gets in every build'),
    placed(MAVEN_BUILD, 'settingsFilePath', "A settings.xml to use in place of the user's"),
  ],
};

const detectSystem = (file: string): BuildSystem => detectBuildSystem({ root: dirname(file), file });

/** Moonshine may leave `$ProjectName` in the file, and takes an empty main class for the project's name. */
function writtenMain(ide: IdeFile): string | null {
  const name = (ide.value(BUILD_OPTIONS, 'mainclass').trim() || ide.name).replaceAll('$ProjectName', ide.name);
  return isQualifiedName(name) ? name : null;
}

async function readLayout(ide: IdeFile): Promise<Pick<ProjectData, 'sources' | 'main' | 'output'>> {
  const root = dirname(ide.file);
  const listed = ide.paths(CLASS_PATHS);
  const system = detectSystem(ide.file);
  if (system === 'javac') {
    const sources = listed.length ? listed : [isFolder(join(root, 'src/main/java')) ? 'src/main/java' : 'src'];
    return { sources, main: null, output: cleanPath(ide.value(MOVIE, 'path')) || DEFAULT_OUTPUT };
  }
  if (system === 'maven') return (await import('../jvm/maven/pom.ts')).mavenLayout(join(root, 'pom.xml'));
  const layout = (await import('../jvm/gradle/build-file.ts')).gradleLayout(root);
  return { ...layout, sources: listed.length ? listed : layout.sources };
}

export const javaproj: ProjectFormat = {
  async read(file) {
    const ide = IdeFile.read(file);
    const { sources, main, output } = await readLayout(ide);
    const written = writtenMain(ide);
    const isStale = main && !(written && findClassSource(sourceFolders({ root: dirname(file), sources }), written));
    const options = ide.options(BUILD_OPTIONS, (key) => TEXT_OPTIONS.test(key));
    return { name: ide.name, type: 'java', sources, main: isStale ? main : written, output, options };
  },

  fields({ file, options }) {
    const ide = IdeFile.read(file);
    const system = detectSystem(file);
    const libraries: Field = {
      key: 'libraries',
      summary: 'Jars, class folders and folders of jars, besides lib/ and libs/',
      type: 'list',
      value: ide.paths(LIBRARIES).join('\n'),
    };
    const fields = ideFields(ide, options, [
      ...(system === 'javac' ? [libraries, ...JAVAC_OPTIONS] : []),
      JVM_OPTIONS,
      ...PLACED[system].map(({ section, ...field }) => ({ ...field, value: ide.value(section, field.key) })),
    ]);
    const decidedElsewhere = { javac: [], gradle: ['output'], maven: ['output', 'sources'] }[system];
    return fields.filter(({ key }) => !decidedElsewhere.some((other) => other === key));
  },

  edit(text, key, values, project) {
    const ide = new IdeFile(text, project.file);
    const [value = ''] = values;
    // What is shown may be a default, which the file need not spell out.
    const shown = { main: project.main, output: project.output, sources: project.sources.join('\n') };
    if (Object.hasOwn(shown, key) && (shown[key as keyof typeof shown] ?? '') === values.join('\n')) return text;
    if (key === 'main') return ide.withValue(BUILD_OPTIONS, 'mainclass', value).text;
    if (key === 'libraries') return ide.withPaths(LIBRARIES, values).text;
    const section = PLACED[detectSystem(project.file)].find((field) => field.key === key)?.section;
    if (section) return ide.value(section, key) === value ? text : ide.withValue(section, key, value).text;
    return withField(ide, key, values, this.fields?.(project)).text;
  },
};
