import type { TemplatePart } from '../../features/templates/language-api.ts';

export const RESERVED = `abstract break case cast catch class continue default do dynamic else enum extends extern false final for
  function if implements import in inline interface macro new null operator overload override package private public return
  static switch this throw true try typedef untyped using var while`;

export const templates: TemplatePart = {
  reserved: RESERVED.split(/\s+/),
  capitalised: true,
  visibilities: ['', 'private'],
  modifiers: ['final', 'abstract', 'extern'],
  repeatsKeyword: true,
  variables(name, template): Record<string, string> {
    if (/lime|openfl|feathers/i.test(template)) return { ProjectPlatform: 'Lime', ProjectOutput: 'project.xml' };
    return { ProjectPlatform: 'Neko', ProjectOutput: `bin/${name}.n` };
  },
};
