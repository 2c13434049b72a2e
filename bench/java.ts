import { Editor } from '../test/support/editor.ts';
import { javaMain, jvmProject } from '../test/support/jvm.ts';
import { press } from './build.ts';
import { inSandbox, medians, ratio } from './measure.ts';

/** `body` changes only the inside of methods, and `constant` what other files can see. */
export function javaClass(index, { body = 0, constant = 0 } = {}) {
  const methods = Array.from(
    { length: 3 },
    (_, n) =>
      `static String f${n}(int x) { List<Integer> a = new ArrayList<>(); for (int i = 0; i < x; i++) a.add(i * ${n} + ${body}); a.removeIf(v -> v > MAX); return a + "!"; }`,
  );
  const members = [`static final int MAX = ${constant};`, ...methods].join('\n');
  return { [`src/C${index}.java`]: `import java.util.*;\nclass C${index} {\n${members}\n}\n` };
}

export const java = (scale) =>
  inSandbox(async (box) => {
    const indexes = Array.from({ length: 200 * scale }, (_, index) => index);
    await jvmProject(box, 'java', { 'src/Main.java': javaMain(indexes.map((index) => `C${index}.f0(1);`).join('\n')) });
    for (const index of indexes) box.write(javaClass(index));
    const editor = await Editor.start(box, { args: ['src/Main.java'] });
    const [[javac]] = (await box.json(['build', '--dry-run'])).commands;
    const sources = ['src/Main.java', ...indexes.map((index) => `src/C${index}.java`)];
    const byHand = () => box.exec([javac, '-g', '-d', 'by-hand', ...sources]);
    const rounds = scale > 1 ? 3 : 5;
    const afterEdit = (edit) => {
      box.write(javaClass(7, edit));
      return press(editor, '<F7>', 'ShineBuildDone');
    };
    const ms = await medians(rounds, {
      constant: (round) => afterEdit({ constant: round + 1 }),
      body: (round) => afterEdit({ constant: round + 1, body: 1 }),
      byHand,
    });
    // Apart from the others, since it rewrites the classes that the warm compiler builds on.
    const cold = await medians(rounds, { shine: () => box.shine(['build']), byHand });
    return [
      ratio('Java, F7 after an edit in a method, against javac', ms.body, ms.byHand, 0.25),
      ratio('Java, F7 after a changed constant, against javac', ms.constant, ms.byHand, 0.25),
      ratio('Java, cold shine build, against javac', cold.shine, cold.byHand, 1.15),
    ];
  });
