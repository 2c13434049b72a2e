import { dirname, join } from 'node:path';
import { isFolder } from '../../base/fs/paths.ts';
import type { ProjectFormat } from '../../features/project/language-api.ts';
import { gradleFormat, gradleLayout, scriptIn } from '../jvm/gradle/build-file.ts';
import { GRADLE_BUILDS } from '../jvm/gradle/file-names.ts';
import { grailsLayout } from './grails.ts';

const GROOVY_PLUGIN = /\b(?:id|plugin)\s*[:(=]?\s*["']groovy["']|^\s*groovy\s*$/m;

/** A Gradle build with Groovy sources. A Java project that only has Spock tests applies the plugin too, and is Java's. */
export const groovyGradle: ProjectFormat = {
  ...gradleFormat,
  read(file) {
    const root = dirname(file);
    if (isFolder(join(root, 'grails-app'))) return grailsLayout(root);
    const layout = gradleLayout(root, 'groovy');
    const present = layout.sources.filter((source) => isFolder(join(root, source)));
    const isGroovy =
      present.some((source) => source.endsWith('src/main/groovy')) ||
      (GROOVY_PLUGIN.test(scriptIn(root, GRADLE_BUILDS)) && !present.includes('src/main/java'));
    return isGroovy ? { ...layout, type: 'groovy' } : undefined;
  },
};
