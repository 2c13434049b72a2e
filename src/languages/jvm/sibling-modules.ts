// A module of a Maven or Gradle build is a project of its own, which is built together with the others.
import { join } from 'node:path';
import type { Project } from '../../features/project/language-api.ts';
import { sourceFolders } from '../../features/project/locate.ts';
import { detectBuildSystem } from './build-system.ts';
import { buildTop, gradleLayout } from './gradle/build-file.ts';
import { findReactor, mavenLayout, Pom } from './maven/pom.ts';

/** The project, with the source folders of the whole build that it belongs to. */
export function withSiblingSources(project: Project): Project {
  return { ...project, sources: [...new Set([...sourceFolders(project), ...readSiblingSources(project)])] };
}

function readSiblingSources(project: Project): string[] {
  switch (detectBuildSystem(project)) {
    case 'gradle': {
      const root = buildTop(project.root);
      return root === project.root ? [] : sourceFolders({ root, sources: gradleLayout(root).sources });
    }
    case 'maven': {
      const { folder, file } = findReactor(new Pom(join(project.root, 'pom.xml')));
      return folder === project.root ? [] : sourceFolders({ root: folder, sources: mavenLayout(file).sources });
    }
    case 'javac':
      return [];
  }
}
