// Independent lexers. Each gives, for each file, one letter per character: s(tring), c(omment), k(eyword) or a dot.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as oniguruma from 'vscode-oniguruma';
import * as textmate from 'vscode-textmate';
import { filesBelow } from '../../../../src/base/fs/folders.ts';
import { ROOT, TOOLS } from '../../../support/sandbox.ts';

const JAVAC_PACKAGES = ['file', 'parser', 'util'].map(
  (name) => `--add-exports=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`,
);

async function runJava(box, options, program, files) {
  const argv = ['java', '-XX:TieredStopAtLevel=1', ...options, join(ROOT, 'test/features/syntax/lexers', program)];
  const { status, stdout, stderr } = await box.exec(argv, { input: files.join('\n') });
  if (status !== 0) throw new Error(stderr);
  return stdout.split(/\r?\n/);
}

function groovyJar() {
  const home = process.env.GROOVY_HOME ?? join(TOOLS, 'groovy/libexec/groovy');
  return filesBelow(join(home, 'lib')).find((file) => /groovy-[\d.]+\.jar$/.test(file));
}

/** The innermost scope that says what a token is decides; an interpolation is code again. */
function kindOfScopes(scopes, text) {
  if (scopes.some((scope) => scope.startsWith('comment'))) return 'c';
  for (const scope of scopes.toReversed()) {
    if (/^(string|constant\.character)/.test(scope)) return 's';
    if (/^(variable\.other|punctuation\.definition\.block)/.test(scope)) break;
  }
  const isKeyword = /^(keyword|storage\.(type|modifier)(?!.*metadata)|constant\.language|variable\.language)/;
  return /^\s*[a-z][a-z\s]*$/.test(text) && isKeyword.test(scopes.at(-1)) ? 'k' : '.';
}

async function textMate(name, files) {
  const module = (path) => readFileSync(join(ROOT, 'node_modules', path));
  await oniguruma.loadWASM(module('vscode-oniguruma/release/onig.wasm'));
  const rules = JSON.parse(String(module(`tm-grammars/grammars/${name}.json`)));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => rules,
  });
  const grammar = await registry.loadGrammar(rules.scopeName);
  return files.map((file) => {
    let state = textmate.INITIAL;
    const kindsOfLine = (line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      const pieces = tokens.map(({ startIndex, endIndex, scopes }) => [scopes, line.slice(startIndex, endIndex)]);
      return pieces.map(([scopes, text]) => kindOfScopes(scopes, text).repeat(text.length)).join('');
    };
    return readFileSync(file, 'utf8').split('\n').map(kindsOfLine).join('.');
  });
}

export const REFERENCES = {
  java: { suffix: '.java', kinds: (box, files) => runJava(box, JAVAC_PACKAGES, 'JavaKinds.java', files) },
  groovy: { suffix: '.groovy', kinds: (box, files) => runJava(box, ['-cp', groovyJar()], 'GroovyKinds.java', files) },
  haxe: { suffix: '.hx', kinds: (_, files) => textMate('haxe', files) },
};
