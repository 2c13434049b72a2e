// Which sources a changed declaration can reach. A file can use a type only by naming it, or through the declarations
// of a type that it names. So following names finds too many files at times, and never too few.

export interface Outline {
  /** Of the source without the bodies of its methods: all that another file can depend on. */
  hash: string;
  package: string;
  /** The simple names of the types that it declares. */
  types: string[];
  /** The names in its declarations, with blanks between them. */
  exposed: string;
  /** The other names in it. An import of a whole package counts as `name.*`. */
  used: string;
}

/** The files that must be compiled again after `changed` names changed, and all names that may change in turn. */
export function findDependents(
  changed: Iterable<string>,
  outlines: ReadonlyMap<string, Outline>,
): { files: Set<string>; names: Set<string> } {
  const names = new Set(changed);
  names.delete('');
  const files = new Set<string>();
  if (names.size === 0) return { files, names };
  const exposing = new Map<string, [string, Outline][]>();
  for (const entry of outlines) {
    for (const name of entry[1].exposed.split(' ')) exposing.get(name)?.push(entry) ?? exposing.set(name, [entry]);
  }
  // A set's loop also visits what is added meanwhile.
  for (const name of names) {
    for (const [file, { types }] of exposing.get(name) ?? []) {
      files.add(file);
      for (const type of types) if (type) names.add(type);
    }
  }
  for (const [file, { used }] of outlines) if (used.split(' ').some((name) => names.has(name))) files.add(file);
  return { files, names };
}
