// Java and Groovy projects for tests. Maven and Gradle download into the user's own ~/.m2 and ~/.gradle, and so only once.
import fs from 'node:fs';
import { join } from 'node:path';
import { childrenWith } from './sandbox.ts';

/** Maven and a test JVM end in seconds, which is too soon for the optimising JIT to pay. */
export const QUICK_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';

/** Makes a sandbox quick for JVM tools. It shares their answers to `--version`, and the classes of Shine's helpers. */
export function forJvm(box) {
  box.env.MAVEN_OPTS = `${box.env.MAVEN_OPTS ?? ''} ${QUICK_JVM}`;
  fs.appendFileSync(
    join(box.env.XDG_CONFIG_HOME, 'shine/shine.config'),
    'gradle.useMavenMirror=true\njava.downloadSources=false\n',
  );
  for (const cache of ['tools', 'jvm-helpers']) {
    const shared = join(process.env.SHINE_TEST_JVM ?? box.base, cache);
    fs.mkdirSync(shared, { recursive: true });
    fs.symlinkSync(shared, join(box.env.XDG_CACHE_HOME, 'shine', cache));
  }
  return box;
}

/**
 * Makes a trusted project named Hello from a template (`java`, `java-maven`, `java-gradle`, `groovy`), which becomes the
 * sandbox's working folder. Then it writes `files` there. Using the templates keeps all tests to one set of downloads.
 */
export async function jvmProject(box, template, files = {}) {
  const { root, error } = await forJvm(box).json(['new', 'project', template, 'Hello']);
  if (error) throw new Error(error.message);
  box.dir = root;
  return box.write(files);
}

/** A class with a main method. The body is on line 3, after two tabs; the package shares line 1. */
export function javaMain(body, name = 'Main') {
  const [, packageName, simple] = /^(?:(.*)\.)?(.*)$/.exec(name);
  const head = packageName ? `package ${packageName}; ` : '';
  return `${head}public class ${simple} {\n\tpublic static void main(String[] args) throws Exception {\n\t\t${body}\n\t}\n}\n`;
}

/** The process ids of a host's resident JVMs. */
export const residentCompilers = (host, mainClass = 'ResidentCompiler') => childrenWith(host, mainClass);
