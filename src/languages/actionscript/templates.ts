import type { TemplatePart } from '../../features/templates/language-api.ts';

const RESERVED = `as break case catch class const continue default delete do else extends false finally for function if
  implements import in instanceof interface internal is native new null package private protected public return super switch
  this throw true try typeof use var void while with`;

export const templates: TemplatePart = {
  reserved: RESERVED.split(/\s+/),
  visibilities: ['public', 'internal'],
  modifiers: ['final', 'dynamic'],
  keepsEmptyPackage: true,
  variables: (name) => ({
    DesktopDescriptor: name,
    ProjectSWF: `${name}.swf`,
    ProjectSWC: `${name}.swc`,
    Certificate: `${name}Certificate`,
    Password: `${name}Certificate`,
    MovieVersion: '11',
    FlexHome: process.env.FLEX_HOME ?? '',
  }),
};
