declare module '../../core/app/language.ts' {
  interface Language {
    templates?: TemplatePart;
  }
}

/** How templates are filled in for one language. A template belongs to the language whose files it makes. */
export interface TemplatePart {
  /** A folder with `files/` and `projects/`, for templates that are not in Shine's own `templates/`. */
  folder?: string;
  /** Words that can name no type, package or project. */
  reserved?: readonly string[];
  /** A type's name starts with a capital, and a package's does not. */
  capitalised?: boolean;
  /** What `--modifier` accepts. The visibility, one of `visibilities`, fills `$modifierA`; the first is the default. */
  modifiers?: readonly string[];
  visibilities?: readonly string[];
  /** Several types are written `implements A implements B`, not with commas. */
  repeatsKeyword?: boolean;
  /** Import statements end without a semicolon. */
  noSemicolons?: boolean;
  /** The default package still needs its `package` statement. */
  keepsEmptyPackage?: boolean;
  /** More variables for a project template, or other values for the usual ones. */
  variables?(project: string, template: string): Record<string, string>;
}

export interface Template {
  kind: 'project' | 'file';
  /** As typed: `java-maven` for the folder "Java Maven Project", `haxe-class` for "Haxe Class.hx.template". */
  name: string;
  title: string;
  description: string;
  /** `local`, `global`, `plugin` or `builtin`. */
  origin: string;
  path: string;
}
