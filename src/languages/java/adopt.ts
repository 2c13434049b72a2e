import { basename } from 'node:path';
import { escapeXml } from '../../base/text/xml-edit.ts';
import { inferLayout } from '../../features/project/infer-layout.ts';
import { hasMain } from '../jvm/sources.ts';

/** A plain javac project around existing sources. */
export function adopt(root: string, files: readonly string[]): { name: string; text: string } {
  const { sources, main } = inferLayout(root, files, hasMain);
  const lines = [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<project>',
    '  <classpaths>',
    ...sources.map((source) => `    <class path="${escapeXml(source)}"/>`),
    '  </classpaths>',
    '  <build>',
    `    <option mainclass="${escapeXml(main ?? '')}"/>`,
    '  </build>',
    '</project>',
  ];
  return { name: `${basename(root)}.javaproj`, text: `${lines.join('\n')}\n` };
}
