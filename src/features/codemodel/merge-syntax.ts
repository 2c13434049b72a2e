// Gives the merge of a language its members, from its outline.
import type { Member, MergeSyntax } from '../git/language-api.ts';
import type { Outline } from './language-api.ts';
import { blanked, type OutlineSymbol, outlineOf } from './outline.ts';

const ANNOTATION = /@(?!interface\b):?[\w.]+(?:\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))?\s*/g;

interface Options {
  /** Methods may share a name. Each of their parameters is a type and then a name. */
  overloads?: boolean;
  /** What belongs to the member after it, with the space in between. Needs the `g` flag. */
  annotation?: RegExp;
  /** Whether a field is the constant of an enum. `parent` is the kind of its type. */
  isConstant?(code: string, parent: string): boolean;
}

export function mergeSyntaxOf(
  outline: Outline,
  file: string,
  { overloads, isConstant, annotation = ANNOTATION }: Options = {},
): MergeSyntax {
  // A map would hash each whole text.
  const known: { text: string; code: string }[] = [];
  const codeOf = (text: string): string => {
    let found = known.find((one) => one.text === text);
    if (!found) known.push((found = { text, code: outline.codeOf(text) }));
    return found.code;
  };
  const membersOf = (text: string): Member[] => {
    const code = codeOf(text);
    const annotations = new Map(
      [...code.matchAll(annotation)].map(({ 0: { length }, index }) => [index + length, index]),
    );
    const semicolon = /\s*;/y;
    const members: Member[] = [];
    const add = (symbols: readonly OutlineSymbol[], path: string, parent = ''): void => {
      for (const { name, kind, start: head, nameStart, end, children } of symbols) {
        // The order of constants gives them their numbers, and outside a type a variable is a statement.
        if (kind === 'enummember' || (kind === 'field' && (!path || isConstant?.(code.slice(head, end), parent))))
          continue;
        let start = head;
        while (annotations.has(start)) start = annotations.get(start) ?? start;
        semicolon.lastIndex = end;
        members.push({
          name: `${path}.${name}`,
          start,
          end: semicolon.test(code) ? semicolon.lastIndex : end,
          parameters: overloads ? () => parameterTypes(code.slice(nameStart + name.length, end)) : undefined,
        });
        if (start < head) members.push(...listedClasses(code.slice(start, head), start, `${path}.${name}`));
        add(children, `${path}.${name}`, kind);
      }
    };
    // The outline does not read past a long annotation.
    const plain = (whole: string): string => codeOf(whole).replace(annotation, blanked);
    add(outlineOf({ ...outline, codeOf: plain }, file, text).symbols, '');
    return members;
  };
  return { codeOf, membersOf };
}

function parameterTypes(afterName: string): string | undefined {
  const list = /^\s*\(((?:[^()]|\([^()]*\))*)\)/.exec(afterName)?.[1];
  // Type arguments do not tell two methods apart.
  const plain = list?.replace(ANNOTATION, '').replace(/<(?:[^<>]|<[^<>]*>)*>|\bfinal\b/g, ' ');
  return plain?.replace(/[\w$]+\s*(?=,|$)|\s+/g, '');
}

/** The classes that annotations list, one to a line, as those of a test suite are. */
function listedClasses(annotations: string, offset: number, path: string): Member[] {
  return [...annotations.matchAll(/(?<=^[ \t]*)([\w.$]+\.class)(?:,|(?=\s*$))/gm)].map(
    ({ 0: whole, 1: name, index }) => ({
      name: `${path}@${name}`,
      listed: true,
      start: offset + index,
      end: offset + index + whole.length,
    }),
  );
}
