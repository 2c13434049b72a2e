import { ShineError } from '../../../base/errors.ts';
import { installPath } from '../../../base/locations.ts';
import type { Debugger } from '../../../features/debug/language-api.ts';
import { jvmDebugger } from '../../jvm/debug/index.ts';
import { needsCommand } from '../builder.ts';

export const debugGroovy: Debugger = (target, request) => {
  const { file } = target.project;
  if (needsCommand(target.project)) {
    const advice = 'Start it with "grails --debug-fork run-app", and attach jdb.';
    throw new ShineError('no-debugger', `${file} has no Gradle build, so Shine does not start its JVM. ${advice}`);
  }
  const folder = installPath('src/languages/groovy/debug/resources');
  return jvmDebugger({ className: 'GroovyDialect', folder })(target, request);
};
