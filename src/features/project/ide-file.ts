// The XML that FlashDevelop's and Moonshine's project files share: sections of one-attribute elements, and path lists.

import { basename, extname, posix } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import { sameName } from '../../base/text/words.ts';
import { attributeOf, parseXml, select, textAt, type XmlElement } from '../../base/text/xml.ts';
import { escapeXml, withAttribute, withChild, withoutElement, withText } from '../../base/text/xml-edit.ts';
import type { OptionValue } from './language-api.ts';

/** A section and the name of its entries, such as `['build', 'option']`. */
export type Section = readonly [string, string];

export const CLASS_PATHS: Section = ['classpaths', 'class'];
export const BUILD_OPTIONS: Section = ['build', 'option'];
export const MOVIE: Section = ['output', 'movie'];
export const IDE_OPTIONS: Section = ['options', 'option'];
export const COMPILE_TARGETS: Section = ['compileTargets', 'compile'];

export class IdeFile {
  readonly root: XmlElement;

  constructor(
    readonly text: string,
    readonly file: string,
  ) {
    this.root = parseXml(text, file);
    if (!sameName(this.root.name, 'project')) {
      const message = `${file}: its root is <${this.root.name}>, not <project>. Is it a project file?`;
      throw new ShineError('bad-project', message);
    }
  }

  static read(file: string): IdeFile {
    return new IdeFile(readTextFile(file).text, file);
  }

  /** A file with no settings yet. */
  static create(file: string, attributes = ''): IdeFile {
    return new IdeFile(`<?xml version="1.0" encoding="utf-8"?>\n<project${attributes}>\n</project>\n`, file);
  }

  /** The project's name, which is its file's. */
  get name(): string {
    return basename(this.file, extname(this.file));
  }

  /** A setting's text; empty when it is missing. */
  value(section: Section, key: string): string {
    return unlessNull(attributeOf(this.holder(section, key), key)?.value ?? '');
  }

  flag(section: Section, key: string, otherwise = false): boolean {
    return booleanOf(this.value(section, key)) ?? otherwise;
  }

  /** Every setting of a section. `True` and `False` become booleans, unless `isText` says that the key holds text. */
  options(section: Section, isText: (key: string) => boolean = () => false): Record<string, OptionValue> {
    const entries = select(this.root, ...section).flatMap(({ attributes }) => attributes);
    const firsts = entries.filter(({ name }, index) => entries.findIndex((entry) => entry.name === name) === index);
    return Object.fromEntries(
      firsts.map(({ name, value }) => [name, (isText(name) ? undefined : booleanOf(value)) ?? unlessNull(value)]),
    );
  }

  /** One attribute of each entry, without blanks and repeats. */
  list(section: Section, attribute: string): string[] {
    const values = select(this.root, ...section).map((entry) => attributeOf(entry, attribute)?.value.trim() ?? '');
    return [...new Set(values.map(unlessNull))].filter(Boolean);
  }

  paths(section: Section): string[] {
    return [...new Set(this.list(section, 'path').map(cleanPath))];
  }

  /** The text of an element such as `preBuildCommand`. */
  content(name: string): string {
    return unlessNull(textAt(this.root, name) ?? '');
  }

  withValue(section: Section, key: string, value: OptionValue): IdeFile {
    const old = this.value(section, key);
    const holder = this.holder(section, key);
    if (holder && (typeof value === 'boolean' ? booleanOf(old) : old) === value) return this;
    const text = typeof value === 'boolean' ? (value ? 'True' : 'False') : value;
    return holder ? this.edited(withAttribute(this.text, holder, key, text)) : this.withEntry(section, key, text);
  }

  /** As `withValue`, but a path that is only spelt differently is left alone, and backslashes stay backslashes. */
  withPath(section: Section, key: string, path: string): IdeFile {
    const old = this.value(section, key);
    return cleanPath(old) === cleanPath(path) ? this : this.withValue(section, key, slashedLike(old, path));
  }

  withPaths(section: Section, paths: readonly string[]): IdeFile {
    return this.withList(section, 'path', paths, cleanPath);
  }

  /** Sets a list. Entries that stay keep their bytes. */
  withList(section: Section, attribute: string, values: readonly string[], clean = (value: string) => value): IdeFile {
    const textOf = (entry: XmlElement): string => attributeOf(entry, attribute)?.value ?? '';
    const wanted = [...new Set(values.map(clean))];
    const have = [...new Set(this.list(section, attribute).map(clean))];
    if (wanted.join('\n') === have.join('\n')) return this;
    let file: IdeFile = this;
    for (let index = 0; ; ) {
      const entries = select(file.root, ...section).slice(index);
      const [entry] = entries;
      const value = wanted[index];
      if (!entry && value === undefined) return file;
      if (!entry) file = file.withEntry(section, attribute, value ?? '');
      else if (clean(textOf(entry)) === value) index++;
      else if (value === undefined || entries.some((later) => clean(textOf(later)) === value))
        file = file.edited(withoutElement(file.text, entry));
      else file = file.edited(withAttribute(file.text, entry, attribute, value));
    }
  }

  withContent(name: string, value: string): IdeFile {
    if (this.content(name) === value) return this;
    const [element] = select(this.root, name);
    if (!element) return this.edited(withChild(this.text, this.root, `<${name} />`)).withContent(name, value);
    return this.edited(withText(this.text, element, value));
  }

  private withEntry(section: Section, key: string, value: string): IdeFile {
    const [name, tag] = section;
    const parent = select(this.root, name).at(-1);
    if (!parent) return this.edited(withChild(this.text, this.root, `<${name} />`)).withEntry(section, key, value);
    const close = this.text.includes('" />') || !this.text.includes('"/>') ? ' />' : '/>';
    return this.edited(withChild(this.text, parent, `<${tag} ${key}="${escapeXml(value)}"${close}`));
  }

  private holder(section: Section, key: string): XmlElement | undefined {
    return select(this.root, ...section).find((entry) => attributeOf(entry, key));
  }

  private edited(text: string): IdeFile {
    return new IdeFile(text, this.file);
  }
}

/** A project file's path with `/`, and no `./` or closing slash. An empty one stays empty. */
export function cleanPath(path: string): string {
  const slashed = path.trim().replaceAll('\\', '/');
  return slashed && posix.normalize(slashed).replace(/(?<=.)\/$/, '');
}

/** The lines of a value that holds a list, without blank ones. */
export const linesOf = (value: string): string[] => value.split(/[\r\n]/).flatMap((line) => line.trim() || []);

const slashedLike = (model: string, path: string): string => (model.includes('\\') ? path.replaceAll('/', '\\') : path);

// Moonshine writes an unset value as the word null.
const unlessNull = (value: string): string => (value === 'null' ? '' : value);

function booleanOf(value: string): boolean | undefined {
  const lower = value.trim().toLowerCase();
  return lower === 'true' ? true : lower === 'false' ? false : undefined;
}
