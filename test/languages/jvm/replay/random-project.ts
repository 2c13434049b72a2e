// A project of three modules for Maven or Gradle, and random edits to it. `core` and `app` use the processor in `gen`.
import { rmSync } from 'node:fs';
import { COMPILER, configured, dependencies, modulePom, plugin, plugins, topPom } from '../maven-support.ts';

export const MODULES = ['gen', 'core', 'app'];

/** Writes a class for each listed type, and one resource for them all. */
const processor = (mark) => `package gen;
import java.util.*;
import javax.annotation.processing.*;
import javax.lang.model.element.*;
@SupportedAnnotationTypes("gen.Listed")
public class Lister extends AbstractProcessor {
  private static final Set<String> ALL = new TreeSet<>();
  public javax.lang.model.SourceVersion getSupportedSourceVersion() { return javax.lang.model.SourceVersion.latest(); }
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    try {
      for (Element type : round.getElementsAnnotatedWith(Listed.class)) {
        ALL.add(type.toString());
        try (var out = processingEnv.getFiler().createSourceFile(type + "Info", type).openWriter()) {
          out.write("package " + type.getEnclosingElement() + "; public class " + type.getSimpleName() + "Info {");
          out.write(" public static final String TEXT = \\"${mark} " + type.getEnclosedElements() + "\\"; }");
        }
      }
      if (round.processingOver()) {
        var list = processingEnv.getFiler().createResource(javax.tools.StandardLocation.CLASS_OUTPUT, "", "listed.txt");
        try (var out = list.openWriter()) { out.write(ALL.toString()); }
      }
    } catch (java.io.IOException error) { throw new RuntimeException(error); }
    return true;
  }
}`;

const BUILD_FILES = {
  gradle: ({ parameters, version }) => ({
    'settings.gradle': `rootProject.name = 'top'\ninclude 'gen', 'core', 'app'\n`,
    'gen/build.gradle': `plugins { id 'java-library' }\n`,
    'core/build.gradle': `plugins { id 'java-library' }
dependencies { api project(':gen'); annotationProcessor project(':gen') }
${parameters ? `compileJava.options.compilerArgs << '-parameters'` : ''}\n`,
    'app/build.gradle': `plugins { id 'java' }\ndependencies { implementation project(':core') }
processResources { inputs.property('v', ${version}); expand(v: ${version}) }\n`,
    'app/src/main/resources/version.txt': '${v}',
  }),
  maven: ({ parameters, version }) => ({
    'pom.xml': topPom(MODULES),
    'gen/pom.xml': modulePom('gen', plugins(plugin(COMPILER, configured('<proc>none</proc>')))),
    'core/pom.xml': modulePom(
      'core',
      `${dependencies('t:gen:1')}
      <properties><v>${version}</v><maven.compiler.parameters>${parameters}</maven.compiler.parameters><maven.compiler.proc>full</maven.compiler.proc></properties>
      <build><resources>
        <resource><directory>src/main/resources</directory></resource>
        <resource><directory>src/main/filtered</directory><filtering>true</filtering></resource>
      </resources></build>`,
    ),
    'app/pom.xml': modulePom('app', dependencies('t:core:1')),
    'core/src/main/filtered/version.txt': '${v}',
  }),
};

const nameOf = ({ module, folder, name }) => `${module}.${folder}.${name}`;

function classFile(type, types) {
  const [parent, used] = [type.parent, type.used].map((name) => types.find((other) => other.name === name));
  const text = `package ${type.module}.${type.folder};
${type.listed ? '@gen.Listed' : ''}
public class ${type.name} ${parent ? `extends ${nameOf(parent)}` : ''} {
  public static final int ${type.name}_MAX = ${type.constant} + ${parent ? `${parent.name}_MAX` : 0};
  public static String take${type.name}(${type.parameter} value) {
    ${type.body}
    return ${used ? `${nameOf(used)}.take${used.name}(${nameOf(used)}.${used.name}_MAX)` : '""'}
      + ${used?.listed ? `${nameOf(used)}Info.TEXT` : 'value'};
  }
}
`;
  return [`${type.module}/src/main/java/${nameOf(type).replaceAll('.', '/')}.java`, text];
}

export class RandomProject {
  model = { types: [], resources: { 'a.txt': 0 }, mark: 0, version: 0, parameters: false };
  written = {};
  branches = [];
  count = 0;

  /** `random` gives the next of a seeded series of whole numbers. */
  constructor(box, tool, random) {
    Object.assign(this, { box, tool, random });
    for (const module of ['core', 'core', 'core', 'core', 'app', 'app', 'app']) this.addType(module);
    this.write();
  }

  pick = (items) => items[this.random() % items.length];
  anyType = () => this.pick(this.model.types);

  addType(module) {
    const visible = this.model.types.filter((type) => module === 'app' || type.module === 'core');
    const other = () => this.pick([undefined, ...visible])?.name;
    const listed = module === 'core' && this.pick([true, false]);
    const type = { module, folder: 'a', name: `C${++this.count}`, constant: 0, parameter: 'int', body: '', listed };
    this.model.types.push({ ...type, parent: other(), used: other() });
  }

  render() {
    const { types, resources, mark } = this.model;
    return {
      '.gitignore': 'build\ntarget\n.gradle\n',
      ...BUILD_FILES[this.tool](this.model),
      'gen/src/main/java/gen/Listed.java': 'package gen; public @interface Listed {}',
      'gen/src/main/java/gen/Lister.java': processor(mark),
      'gen/src/main/resources/META-INF/services/javax.annotation.processing.Processor': 'gen.Lister\n',
      'core/src/main/java/core/Core.java': 'package core; public class Core {}',
      'core/src/main/java/core/package-info.java': 'package core;',
      'core/src/main/resources/kept.txt': '',
      'app/src/main/java/app/Main.java': `package app; public class Main { public static void main(String[] args) { System.out.println("mark ${mark}"); } }`,
      ...Object.fromEntries(types.map((type) => classFile(type, types))),
      ...Object.fromEntries(
        Object.entries(resources).map(([name, text]) => [`core/src/main/resources/${name}`, `${text}`]),
      ),
    };
  }

  /** Writes only what differs, so that the other files stay untouched. */
  write(files = this.render()) {
    for (const name of Object.keys(this.written)) if (!(name in files)) rmSync(this.box.path(name));
    this.box.write(Object.fromEntries(Object.entries(files).filter(([name, text]) => this.written[name] !== text)));
    this.written = files;
  }

  git = (...words) => this.box.exec(['git', ...words]);

  async commit() {
    if (this.branches.length === 0) await this.git('init');
    await this.git('checkout', '-b', `branch-${this.branches.length}`);
    await this.git('add', '--all');
    await this.git('commit', '--allow-empty', '-m', 'Edit');
    this.branches.push(structuredClone({ model: this.model, written: this.written }));
  }

  /** One that gives files leaves errors in them, which the next edit repairs. */
  edits = {
    body: () => {
      this.anyType().body = this.pick([`int n = ${++this.count};`, `new Object() { int n = ${++this.count}; };`]);
    },
    constant: () => void (this.anyType().constant = ++this.count),
    signature: () => {
      const type = this.anyType();
      type.parameter = this.pick(['int', 'long', 'double', 'Object'].filter((other) => other !== type.parameter));
    },
    annotation: () => {
      const type = this.pick(this.model.types.filter(({ module }) => module === 'core'));
      if (type) type.listed = !type.listed;
    },
    'new file': () => this.addType(this.pick(['core', 'app'])),
    'deleted file': () => {
      if (this.model.types.length > 3) this.model.types.splice(this.random() % this.model.types.length, 1);
    },
    'moved file': () => void (this.anyType().folder = `p${++this.count}`),
    resource: () => {
      const { resources } = this.model;
      delete resources[this.pick(Object.keys(resources))];
      resources[this.pick(['a.txt', 'b.txt', 'deep/c.txt'])] = ++this.count;
    },
    processor: () => void (this.model.mark = ++this.count),
    'build file': () => void Object.assign(this.model, { parameters: !this.model.parameters, version: ++this.count }),
    error: () => {
      const [name, text] = classFile(this.anyType(), this.model.types);
      const [from, to] = this.pick([
        ['return', 'missing(); return'],
        ['return', 'return ('],
        [' value)', ' value, int more)'],
      ]);
      return { ...this.render(), [name]: text.replace(from, to) };
    },
    'missing file': () => {
      const { [classFile(this.anyType(), this.model.types)[0]]: _, ...rest } = this.render();
      return rest;
    },
    branch: async () => {
      const index = this.random() % this.branches.length;
      await this.commit();
      await this.git('checkout', `branch-${index}`);
      Object.assign(this, structuredClone(this.branches[index]));
      return this.written;
    },
  };

  async edit(kind) {
    this.write((await this.edits[kind]()) ?? this.render());
  }
}
