import { tool } from '../../core/app/tool.ts';
import { GRADLE, GRADLE_8, JDK } from '../jvm/tools.ts';

export const GROOVY = tool({
  id: 'groovy',
  name: 'Groovy',
  program: 'groovy',
  homeVariables: ['GROOVY_HOME'],
  version: { args: ['--version'], pattern: /Groovy Version: (\d+(?:\.\d+)+)/, minimum: '3.0' },
  group: 'groovy',
  companions: [JDK, GRADLE],
  optional: 'runs Groovy outside a Gradle build',
  packages: { conda: ['groovy>=4'], brew: ['groovy'], byHand: 'Install Groovy 4 or newer from groovy-lang.org' },
});

export const GRAILS = tool({
  id: 'grails',
  name: 'Grails',
  program: 'grails',
  homeVariables: ['GRAILS_HOME'],
  group: 'grails',
  companions: [JDK, GRADLE, GRADLE_8],
  optional: 'builds a Grails application that has no Gradle build',
  packages: { brew: ['grails'], byHand: 'Install the Grails command from grails.apache.org' },
});
