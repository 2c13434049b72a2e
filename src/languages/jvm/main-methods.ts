// Finds the classes of a Java or Groovy source that `java` can start.
import { basename, extname } from 'node:path';
import { filesBelow } from '../../base/fs/folders.ts';
import { readTextFile, splitLines } from '../../base/fs/text-file.ts';
import { blockEnd, codeOf } from './source-text.ts';
import { isSource, packageIn } from './sources.ts';

export interface MainMethod {
  /** The binary name, such as `demo.Samples$Sorting`. */
  className: string;
  /** `instance` needs JDK 21. A `script` is Groovy code outside any class. */
  kind: 'static' | 'instance' | 'script';
  /** Spring Boot picks its own application class among several. */
  isBoot: boolean;
  /** The lines of its class. */
  first: number;
  last: number;
}

const NAME = String.raw`[\p{L}_$][\p{L}\p{N}_$]*`;
const TYPE = new RegExp(String.raw`(?:^|[^.\w$])(?:class|interface|enum|record|trait)\s+(${NAME})`, 'u');
const ANNOTATION = /@(?!interface\b)[\w.]+(?:\s*\((?:[^()]|\([^()]*\)){0,2000}\))?/g;
const MAIN =
  /((?:\b(?:public|protected|private|static|final|synchronized|strictfp|default|void|def)\s+){1,6})main\s*\(([^()]*)\)\s*(?:throws\s[\w$.,\s]*)?$/;
const STRINGS = /^(?:final\s+)?(?:java\.lang\.)?String(?:\s*(?:\[\s*\]|\.\.\.)\s*[^\s,[]+|\s+[^\s,[]+\s*\[\s*\])$/;
/** The launcher starts a JavaFX application that has no main method. */
const JAVAFX = /\bextends\s+(?:javafx\.application\.)?Application\b/;
const MAX_HEAD = 2000;
const MAX_DEPTH = 20;

export function readMainMethods(file: string): MainMethod[] {
  const { text } = readTextFile(file);
  return file.endsWith('.groovy') || /\bmain\s*\(|javafx\.application/.test(text) ? findMainMethods(file, text) : [];
}

export const hasMain = (file: string): boolean => readMainMethods(file).length > 0;

/** The classes below some folders that have a main method. It reads every source file. */
export function findMainClasses(folders: readonly string[]): string[] {
  const files = folders.flatMap((folder) => filesBelow(folder)).filter(isSource);
  return [...new Set(files.flatMap(readMainMethods).map(({ className }) => className))];
}

export function findMainMethods(file: string, text: string): MainMethod[] {
  const isGroovy = file.endsWith('.groovy');
  const source = codeOf(text.replace(/^#!.*/, ''));
  const code = source.replace(ANNOTATION, (found) => found.replace(/[^\r\n]/g, ' '));
  const prefix = packageIn(code).replace(/.$/, '$&.');
  const lineAt = (offset: number): number => splitLines(`${code.slice(0, offset)}.`).length;
  const found: MainMethod[] = [];
  let outside = '';

  const visit = (names: string[], start: number, from: number, to: number): void => {
    const add = (kind: MainMethod['kind']): void => {
      const className = prefix + (names.join('$') || basename(file, extname(file)));
      const isBoot = /@[\w.]*\bSpringBootApplication\b/.test(source.slice(start, from));
      if (!found.some((other) => other.className === className))
        found.push({ className, kind, isBoot, first: lineAt(from), last: lineAt(to) });
    };
    if (JAVAFX.test(code.slice(start, from)) && code.includes('javafx.application')) add('static');
    let at = from;
    for (let open = code.indexOf('{', at); open >= 0 && open < to; open = code.indexOf('{', at)) {
      const end = blockEnd(code, open);
      const headStart = Math.max(at, open - MAX_HEAD, code.lastIndexOf(';', open) + 1);
      const head = code.slice(headStart, open);
      const type = TYPE.exec(head);
      const kind = type ? undefined : kindOf(head, isGroovy);
      if (type?.[1] && names.length < MAX_DEPTH) visit([...names, type[1]], headStart, open + 1, end);
      else if (kind && (names.length || !isGroovy)) add(kind);
      if (names.length === 0) outside += code.slice(at, type ? headStart + type.index : end);
      at = end + 1;
    }
    if (names.length === 0 && isGroovy && isScript(outside + code.slice(at))) add('script');
  };
  visit([], 0, 0, code.length);
  return found;
}

function kindOf(head: string, isGroovy: boolean): MainMethod['kind'] | undefined {
  const [, modifiers = '', parameter = ''] = MAIN.exec(head) ?? [];
  const has = (word: string): boolean => modifiers.includes(word);
  if (!modifiers || has('private')) return undefined;
  if (isGroovy) return has('static') && /^[^,]+$/.test(parameter) ? 'static' : undefined;
  const takesStrings = STRINGS.test(parameter.trim());
  if (!has('void') || (parameter.trim() && !takesStrings)) return undefined;
  return has('static') && takesStrings ? 'static' : 'instance';
}

/** Whether the code outside the classes holds a statement. */
const isScript = (outside: string): boolean =>
  /[^\s;@]/.test(
    outside.replace(/\b(?:package|import)\s[^;\r\n]*|\b(?:public|abstract|final|non-sealed|sealed)\b/g, ''),
  );
