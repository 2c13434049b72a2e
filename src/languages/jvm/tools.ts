import { tool } from '../../core/app/tool.ts';
import type { Setting } from '../../core/config/settings.ts';

export const JDK = tool({
  id: 'jdk',
  name: 'JDK',
  program: 'javac',
  homeVariables: ['JAVA_HOME', 'JDK_HOME'],
  version: { args: ['-version'], pattern: /javac (\d+(?:\.\d+)*)/, minimum: '11' },
  group: 'java',
  packages: { conda: ['openjdk=21'], brew: ['openjdk@21'], byHand: 'Install a JDK, 17 or newer, from adoptium.net' },
});

export const MAVEN = tool({
  id: 'maven',
  name: 'Maven',
  program: 'mvn',
  homeVariables: ['MAVEN_HOME', 'M2_HOME'],
  version: { args: ['--batch-mode', '--version'], pattern: /Apache Maven (\d+(?:\.\d+)+)/, minimum: '3.6.3' },
  group: 'java',
  optional: 'builds a pom.xml that has no wrapper',
  packages: { conda: ['maven>=3.9,<4'], brew: ['maven'], byHand: 'Install Maven 3.9 from maven.apache.org' },
});

export const GRADLE = tool({
  id: 'gradle',
  name: 'Gradle',
  program: 'gradle',
  homeVariables: ['GRADLE_HOME'],
  version: { args: ['--version'], pattern: /^Gradle (\d+(?:\.\d+)+)/m, minimum: '7.0' },
  group: 'java',
  optional: 'builds a Gradle project that has no wrapper',
  packages: { conda: ['gradle>=9,<10'], brew: ['gradle'], byHand: 'Install Gradle 8 or newer from gradle.org' },
});

/** Grails 7 is made for this series, and Grails 8 is the first for Gradle 9. */
export const GRADLE_8 = tool({
  id: 'gradle8',
  name: 'Gradle 8',
  program: 'gradle',
  homeVariables: ['GRADLE_HOME'],
  version: { args: ['--version'], pattern: GRADLE.version?.pattern, series: '8' },
  group: 'gradle8',
  optional: 'builds a Grails 7 application that has no wrapper',
  packages: { conda: ['gradle>=8.11,<9'], brew: ['gradle@8'], byHand: 'Install Gradle 8.14 from gradle.org' },
});

export const JDK_8: Setting<string> = {
  key: 'java.jdk8',
  summary: 'The folder of a JDK 8, for projects whose jdkType is jdk-8',
  default: '',
  needsTrust: true,
};

export const USE_MIRROR: Setting<boolean> = {
  key: 'gradle.useMavenMirror',
  summary: "Send Gradle's requests for Maven Central to the mirror in Maven's settings.xml",
  default: false,
};
