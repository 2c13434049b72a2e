import { basename } from 'node:path';
import { readTextFile } from '../../base/fs/text-file.ts';
import { escapeXml } from '../../base/text/xml-edit.ts';
import { inferLayout } from '../../features/project/infer-layout.ts';

/** A Neko project around existing sources. */
export function adopt(root: string, files: readonly string[]): { name: string; text: string } {
  const { sources, main } = inferLayout(root, files, (file) =>
    /\bstatic\s+(public\s+)?function\s+main\s*\(/.test(readTextFile(file).text),
  );
  const name = basename(root);
  const lines = [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<project version="2">',
    '  <output>',
    '    <movie outputType="Application" />',
    `    <movie path="bin/${escapeXml(name)}.n" />`,
    '    <movie platform="Neko" />',
    '  </output>',
    '  <classpaths>',
    ...sources.map((source) => `    <class path="${escapeXml(source)}" />`),
    '  </classpaths>',
    '  <build>',
    `    <option mainClass="${escapeXml(main ?? '')}" />`,
    '  </build>',
    '</project>',
  ];
  return { name: `${name}.hxproj`, text: `${lines.join('\n')}\n` };
}
