// Which sources a changed member can reach. A file can use a type only by naming it, or by naming a type whose own file
// reaches it. So following names finds too many files at times, and never too partial.
import { codeOf } from '../source-text.ts';

const WORD = /[\p{ID_Continue}$]+/gu;
const TYPE = /\b(?:class|interface|enum|record)\s+([\p{ID_Continue}$]+)/gu;
const PACKAGE = /\bpackage\s[^;]*/;
/** An escape can spell any name. */
const ESCAPE = '\\u';

const typesIn = (code: string): string[] => [...code.matchAll(TYPE)].map(([, name = '']) => name);

/** Whether two versions of a source declare the same types in the same package, so that only members can differ. */
export function declaresSameTypes(before: string, after: string): boolean {
  const declared = (code: string): string => [PACKAGE.exec(code)?.[0], ...typesIn(code)].join(' ');
  const code = codeOf(after);
  return !(before + after).includes(ESCAPE) && typesIn(code).length > 0 && declared(codeOf(before)) === declared(code);
}

/** The `changed` files, and all that can depend on them. */
export function withDependents(changed: readonly string[], texts: ReadonlyMap<string, Buffer>): Set<string> {
  const reached = new Set(changed);
  if (reached.size === 0) return reached;
  const naming = new Map<string, string[]>();
  for (const [file, bytes] of texts) {
    const text = bytes.toString();
    if (text.includes(ESCAPE)) reached.add(file);
    for (const word of new Set(text.match(WORD))) naming.get(word)?.push(file) ?? naming.set(word, [file]);
  }
  // A set's loop also visits what is added meanwhile.
  for (const file of reached) {
    const code = codeOf(String(texts.get(file)));
    if (code.includes(ESCAPE)) return new Set(texts.keys());
    for (const type of typesIn(code)) for (const user of naming.get(type) ?? []) reached.add(user);
  }
  return reached;
}
