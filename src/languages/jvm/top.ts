// A module of a Maven or Gradle build is a project of its own, which is built together with the others.
import { join } from 'node:path';
import type { Project } from '../../features/project/language-api.ts';
import { detectBuildSystem, firstFileIn } from './build-system.ts';
import { buildTop } from './gradle/build-file.ts';
import { GRADLE_BUILDS, GRADLE_SETTINGS } from './gradle/file-names.ts';
import { findReactor, Pom } from './maven/pom.ts';

type Place = Pick<Project, 'root' | 'file'>;

/** Each command reads its project anew, so an answer lasts for one command. */
const known = new WeakMap<Place, Place>();

/** The folder and the build file of the whole build. For a project that is no module of another, its own. */
export function findTop(project: Place): Place {
  const top = known.get(project) ?? search(project);
  known.set(project, top);
  return top.root === project.root ? project : top;
}

function search(project: Place): Place {
  const system = detectBuildSystem(project);
  if (system === 'javac') return project;
  if (system === 'gradle') {
    const root = buildTop(project.root);
    return { root, file: firstFileIn(root, [...GRADLE_BUILDS, ...GRADLE_SETTINGS]) ?? project.file };
  }
  const { folder, file } = findReactor(new Pom(join(project.root, 'pom.xml')));
  return { root: folder, file };
}
