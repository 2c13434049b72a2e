import type { Project } from '../../features/project/language-api.ts';
import { detectBuildSystem, type Toolchain } from './build-system.ts';

export async function loadToolchain(project: Project): Promise<Toolchain> {
  switch (detectBuildSystem(project)) {
    case 'gradle':
      return (await import('./gradle/toolchain.ts')).gradle;
    case 'maven':
      return (await import('./maven/toolchain.ts')).maven;
    case 'javac':
      return (await import('./javac/toolchain.ts')).javac;
  }
}
