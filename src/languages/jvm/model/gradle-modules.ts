import { join } from 'node:path';
import * as v from 'valibot';
import { filesBelow, listFolder } from '../../../base/fs/folders.ts';
import { installPath } from '../../../base/locations.ts';
import { readStored, type StoredFormat } from '../../../core/config/store.ts';
import type { Module } from '../../../features/project/language-api.ts';
import { buildTop, includedProjects } from '../gradle/build-file.ts';
import { GRADLE_BUILDS, GRADLE_SETTINGS } from '../gradle/file-names.ts';
import { gradleStep, readGradleWords } from '../gradle/step.ts';
import { sharedOptions } from '../ide-project.ts';
import type { ModuleLister } from './module.ts';

/** What `modules.gradle` writes about each project of the build. */
const RECORD: StoredFormat<Module & { complete: boolean }> = {
  version: 1,
  schema: v.object({ sources: v.array(v.string()), libraries: v.array(v.string()) }),
};

const SCRIPT = /\.(gradle|kts|toml|lockfile)$|^gradle\.properties$/;

export const gradleLister: ModuleLister = {
  name: 'Gradle',

  inputs({ root, file }) {
    const top = buildTop(root);
    const modules = [top, root, ...includedProjects(top).map(({ folder }) => folder)];
    const scripts = [...modules, join(top, 'gradle'), join(top, 'buildSrc')].flatMap((folder) =>
      listFolder(folder).flatMap((entry) =>
        entry.isFile() && SCRIPT.test(entry.name) ? join(folder, entry.name) : [],
      ),
    );
    const usual = [...GRADLE_BUILDS, ...GRADLE_SETTINGS, 'gradle.properties', 'lib', 'libs'];
    const logic = ['buildSrc/src', 'build-logic/src'].flatMap((folder) => filesBelow(join(top, folder)));
    return [
      ...new Set([
        file,
        ...usual.map((name) => join(root, name)).filter((path) => !modules.includes(path)),
        ...scripts,
        ...logic,
      ]),
    ];
  },

  program: (ctx, project, folder) =>
    gradleStep(ctx, project, [
      ...sharedOptions(readGradleWords(project)),
      ...['--init-script', installPath('src/languages/jvm/model/resources/modules.gradle')],
      `-Pshine.modules=${folder}`,
      // These keep `.gradle/` and `build/reports/` out of the project.
      ...['--project-cache-dir', join(folder, 'cache'), '-Dorg.gradle.problems.report=false'],
      ...['--no-configuration-cache', '--no-configure-on-demand', '--no-watch-fs', '--continue', ':shineModules'],
    ]),

  read(folder) {
    const files = listFolder(folder).filter((entry) => entry.isFile());
    const modules = files.flatMap(({ name }) => readStored(join(folder, name), RECORD) ?? []);
    return { modules, complete: modules.every(({ complete }) => complete) };
  },
};
