// Reads Grails applications: a .grailsproj, or any folder that holds grails-app/.
import { basename, dirname, join } from 'node:path';
import { filesBelow, listFolder } from '../../base/fs/folders.ts';
import { shortPath } from '../../base/fs/paths.ts';
import { classNameOf } from '../../features/project/class-name.ts';
import { ideFields, withField } from '../../features/project/ide-fields.ts';
import { BUILD_OPTIONS, CLASS_PATHS, IdeFile } from '../../features/project/ide-file.ts';
import type { ProjectData, ProjectFormat } from '../../features/project/language-api.ts';
import { gradleLayout } from '../jvm/gradle/build-file.ts';
import { GRAILS_BUILD } from '../jvm/ide-project.ts';

const NOT_SOURCES = ['assets', 'conf', 'i18n', 'views', 'migrations'];

/** Grails compiles every folder of `grails-app/` but those of resources. */
function applicationFolders(root: string): string[] {
  return listFolder(join(root, 'grails-app'))
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.') && !NOT_SOURCES.includes(entry.name))
    .map(({ name }) => `grails-app/${name}`);
}

export function grailsLayout(root: string): ProjectData {
  const layout = gradleLayout(root, 'groovy');
  const init = join(root, 'grails-app/init');
  const application = filesBelow(init).find((file) => basename(file) === 'Application.groovy');
  const main = layout.main ?? (application && classNameOf({ root, sources: [shortPath(root, init)] }, application));
  const sources = [...new Set(['src/main/groovy', ...layout.sources, ...applicationFolders(root)])];
  return { ...layout, type: 'grails', sources, main: main ?? null };
}

export const grailsFolder: ProjectFormat = { read: (folder) => grailsLayout(dirname(folder)) };

export const grailsproj: ProjectFormat = {
  read(file) {
    const ide = IdeFile.read(file);
    const layout = grailsLayout(dirname(file));
    const listed = ide.paths(CLASS_PATHS);
    // Moonshine's list leaves out folders that Grails compiles, such as the main class's.
    const sources = listed.length ? [...new Set([...listed, ...applicationFolders(dirname(file))])] : layout.sources;
    return { ...layout, name: ide.name, sources, options: ide.options(BUILD_OPTIONS) };
  },

  fields({ file, options }) {
    const ide = IdeFile.read(file);
    const fields = ideFields(ide, options, [
      {
        key: 'commandLine',
        summary: 'The grails command of a build; "gradle TASK…" names Gradle tasks',
        type: 'text',
        value: ide.value(GRAILS_BUILD, 'commandLine'),
      },
      { key: 'jvmOptions', summary: 'Arguments for the JVM that runs the application', type: 'text' },
    ]);
    return fields.filter(({ key }) => key !== 'main' && key !== 'output');
  },

  edit(text, key, values, project) {
    const ide = new IdeFile(text, project.file);
    const value = values.join('\n');
    if (key === 'sources' && value === project.sources.join('\n')) return text;
    if (key === 'commandLine')
      return ide.value(GRAILS_BUILD, key) === value ? text : ide.withValue(GRAILS_BUILD, key, value).text;
    return withField(ide, key, values, this.fields?.(project)).text;
  },
};
