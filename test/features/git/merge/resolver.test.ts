import { expect, test } from 'vitest';
import { mergeFile } from '../../../../src/features/git/merge/merge-text.ts';
import { languages } from '../../../../src/languages/index.ts';
import { gitMerge, versionsOf } from './support.ts';

async function merge(file, template, edit = (text) => text, ...options) {
  const { versions, wanted } = versionsOf(template);
  const { text, conflicts } = gitMerge(versions, ...options);
  expect(conflicts).toBeGreaterThan(0);
  return { wanted, merged: await mergeFile(languages, file, versions, edit(text), 7) };
}

const method = (name, body = 'run();') => `\n  /** Does ${name}. */\n  @Test\n  void ${name} {\n    ${body}\n  }\n`;
const added = (ours, theirs) => `«¦${ours}¦${theirs}¦${ours}${theirs}»`;
const inClass = (text) => `class A {\n  int first;\n${text}}\n`;
const inMethod = (text) => inClass(`  void f() {\n    start();\n${text}    end();\n  }\n`);
const MEMBERS = 'members added at the same place';
const WORDS = 'different words of one line';
const indented = (text) => text.replace(/.+/g, '  $&');
const LOOP = 'for (X x : all)\n{\n  x.stop();\n}\n';
const GUARDED = `if (all != null)\n{\n${indented('for (X x : all)\n{\n  if (x != null)\n  {\n    x.stop();\n    x = null;\n  }\n}\n')}}\n`;
const TWICE = 'the same change made twice';

// biome-ignore format: a case to a line
test.each([
  ['A.java', 'imports', `import a.A;\n«¦import a.C;\n¦import a.B;\n¦import a.B;\nimport a.C;\n»\n${inClass('')}`],
  ['A.java', 'imports', `«import a.Old;\n¦¦import a.Old;\nimport a.X;\n¦import a.X;\n»\n${inClass('')}`],
  ['A.java', 'imports', `«import a.L;\n¦¦import a.L;\nimport a.M;\n¦import a.L;\nimport a.M;\n»\nclass A {\n«  L a;\n¦¦  L a;\n¦»  int b;\n  int c;\n«¦¦  L d;\n¦  L d;\n»}\n`],
  ['A.java', 'imports', `«import a.L;\n¦import a.K;\nimport a.L;\n¦import b.L;\n¦import a.K;\nimport b.L;\n»\n${inClass('  L l;\n')}`],
  ['A.java', 'imports', `«import a.L;\n¦import a.*;\n¦import a.L;\nimport a.M;\n¦import a.*;\n»\n${inClass('  L l;\n  M m;\n')}`],
  ['A.groovy', 'imports', `import a.A\n${added('import a.B as X\n', 'import a.C\n')}\nprintln 1\n`],
  ['A.hx', 'imports', `import a.A;\n${added('import a.B;\n', 'using a.C;\n')}\nclass A {}\n`],
  ['A.as', 'imports', `package {\n  import a.A;\n${added('  import a.B;\n', '  import a.C;\n')}  class A {}\n}\n`],
  ['A.java', MEMBERS, inClass(method('old()') + added(method('a()'), method('b()')))],
  ['A.java', MEMBERS, inClass(added(method('a()'), method('b()')) + method('old()'))],
  ['A.java', MEMBERS, inClass(`«¦  int a;\n  int both;\n¦  int both;\n  int b;\n  int c;\n¦  int a;\n  int both;\n  int b;\n  int c;\n»«  int x;\n¦  int x;\n¦¦»`)],
  ['A.java', MEMBERS, inClass(method('on(A a)') + method('on(B b)') + added(method('on(C c)'), method('on(D d)')))],
  ['A.java', MEMBERS, '@Suite({\n  A.class«¦,\n  B.class¦,\n  C.class¦,\n  B.class,\n  C.class»\n})\nclass All {}\n'],
  ['A.groovy', MEMBERS, `class A {\n  def x\n${added('  def a() {\n    1\n  }\n', '  String b\n')}}\n`],
  ['A.hx', MEMBERS, `class A {\n  var x:Int;\n${added('  #if js\n  var a:Int;\n  #end\n', '  function b() {}\n')}}\n`],
  ['A.as', MEMBERS, `package {\n  class A {\n${added('    [Bindable]\n    public var a:int;\n', '    function b():void {}\n')}  }\n}\n`],
  ['A.mxml', MEMBERS, `<App>\n<fx:Script><![CDATA[\n${added('  var a:int;\n', '  var b:int;\n')}]]></fx:Script>\n</App>\n`],
  ['pom.xml', MEMBERS, `<p>\n<dependencies>\n${added(...['a', 'b'].map((id) => `  <dependency>\n    <groupId>g</groupId>\n    <artifactId>${id}</artifactId>\n  </dependency>\n`))}</dependencies>\n</p>\n`],
  ['pom.xml', MEMBERS, `<modules>\n${added('  <module>a</module>\n', '  <module>b</module>\n')}</modules>\n`],
  ['notes', 'neighbouring lines', '«one¦uno¦one¦uno»\n«two¦two¦dos¦dos»\n'],
  ['notes', 'neighbouring lines', 'a\n«one\n¦¦one\n¦»«two¦two¦dos¦dos»'],
  ['A.java', 'neighbouring lines', inMethod('    go(«1¦2¦1¦2»);\n«¦¦    stop();\n¦    stop();\n»')],
  ['A.java', WORDS, inMethod('    go(«a¦b¦a¦b», «1¦1¦2¦2»);\n')],
  ['A.java', WORDS, inMethod('    go(«a¦b¦a¦b»,« ¦ ¦\n       ¦\n       »c);\n')],
  ['notes', WORDS, '\ufeffthe «quick¦slow¦quick¦slow» brown «fox¦fox¦dög¦dög»\r\nend\r\n'],
  ['notes', WORDS, 'the «quick¦slow¦quick¦slow» brown «fox¦fox¦dog¦dog»«\n¦\r\n¦\n¦\r\n»'],
  ['A.java', 're-indented', inMethod('«¦    if (x) {\n  ¦¦    if (x) {\n  »    a();\n«¦  ¦¦  »    b(«1¦1¦2¦2»);\n«¦  ¦¦  »    c();\n«¦    }\n¦¦    }\n»')],
  ['A.java', 're-indented', 'class A {\n«  ¦\t¦  ¦\t»void f() {\n«    ¦\t\t¦    ¦\t\t»a();\n«¦¦    b();\n¦\t\tb();\n»«  ¦\t¦  ¦\t»}\n}\n'],
  ['A.java', TWICE, inMethod('    «a();¦b(1,2);¦b(1, 2);¦b(1, 2);»\n')],
  ['A.java', TWICE, inMethod('«¦    if (a) {\n      b();\n    }\n¦    if (a)\n    {\n      b();\n    }\n¦    if (a) {\n      b();\n    }\n»')],
  ['A.java', TWICE, inMethod('«¦    if (a)\n      b();\n¦    if (a) {\n      b();\n    }\n¦    if (a) {\n      b();\n    }\n»')],
  ['A.hx', 'imports', 'import a.A;\n«import a.M;\n¦import a.M;\nimport a.X;\n¦import a.L;\nimport a.M;\nimport a.Y;\n¦import a.L;\nimport a.M;\nimport a.X;\nimport a.Y;\n»\nclass A {\n  var x:X«¦¦ = null¦ = null»;\n  var i:Int;\n  var j:Int;\n  var m:«M¦M¦InM¦InM»;\n}\n'],
  ['notes', TWICE, 'a\n«b\nc\nd\n¦d\n¦¦»e\n'],
  ['notes', TWICE, 'a\n«¦b\nc\n¦b\n¦b\nc\n»e\n'],
  ['A.java', TWICE, inMethod('«¦    b = 2;\n¦    a = 1;\n    b = 2;\n    c = 3;\n¦    a = 1;\n    b = 2;\n    c = 3;\n»')],
  ['A.hx', TWICE, 'class A {\n  function f() {\n    «all[n] = new P(x)¦all.push(P.get(x))¦all[n] = P.get(x)¦all.push(P.get(x))»;\n  }\n}\n'],
  ['A.java', TWICE, inClass('  int «mSum¦mSum¦sum¦sum»;\n\n\n\n  void f() {\n    a();\n«¦    add(mSum);\n¦    add(sum);\n¦    add(sum);\n»  }\n')],
  ['A.java', TWICE, inMethod('«¦    if (a)\n      b();\n¦    if (a) b();\n¦    if (a)\n      b();\n»')],
  ['A.java', TWICE, inMethod(`«${LOOP}¦if (all != null) {\n${indented(LOOP)}}\n¦${GUARDED}¦${GUARDED}»`)],
  ['A.java', TWICE, 'class A {\n  int first;\n«\n}\n¦  int a;\n\n}¦\n  int a;\n}\n¦  int a;\n}»'],
  ['A.java', TWICE, inClass(`«¦${method('a()')}¦¦${method('a()')}»${method('f()', 'f();')}«¦${method('b()', 'b();')}¦${method('a()')}¦${method('b()', 'b();')}»`)],
  ['A.java', 'imports', `import j.L;\n\n«import h.D;\n¦¦import h.C;\nimport h.D;\n¦import h.C;\n»import h.M;\n\n${inClass('  L l;\n  M m;\n')}`],
  ['A.java', 'neighbouring lines', inClass('\n«  int d;\n¦¦  long c;\n  int d;\n¦  long c;\n»  int m;\n')],
  ['A.hx', 'imports', '#if js\nimport a.A;\n«¦import a.L;\n¦¦import a.L;\n»#else\nimport b.B;\n«¦import a.L;\n¦import b.C;\n¦import a.L;\nimport b.C;\n»#end\nclass A {}\n'],
  ['S.groovy', MEMBERS, `class S {\n  def a() {}\n${added('  def "adds one"() {\n    x\n  }\n', "  def 'adds two'() {\n    y\n  }\n")}}\n`],
  ['A.mxml', WORDS, '<App>\n<fx:Script><![CDATA[\n  function f() {\n    «go(a, 1)¦if (i<n) go(a, 1)¦go(a, 2)¦if (i<n) go(a, 2)»;\n  }\n]]></fx:Script>\n</App>\n'],
  ['A.java', WORDS, 'interface A extends B«,\n    C<D>¦¦, C<D>¦» {\n}\n'],
  ['A.java', WORDS, inMethod('    check(E.class, () -> «{\n      P.parse(a);\n    }¦parse(a)¦P.parse(a)¦parse(a)»);\n')],
  ['A.hx', 'neighbouring lines', 'class A {\n  function f() {\n«    var a = null;\n¦¦    var a = null;\n¦»    var a = new «V¦V¦W¦W»(a);\n  }\n}\n'],
  ['A.hx', 'neighbouring lines', '«#if js\n¦¦#if js\n¦»class A {\n«¦¦  #if web\n¦  #if web\n»  var a:Int;\n  var b:Int;\n«}\n#end¦}¦  #end\n}\n#end¦  #end\n}»'],
  ['A.java', 're-indented', inMethod('«¦    if (x) {\n¦¦    if (x) {\n»«¦  ¦¦  »    for (X y : all) {\n«¦  ¦¦  »      a(«1¦1¦2¦2»);\n«¦  ¦¦  »    }\n«¦    }\n¦¦    }\n»')],
  ['notes', WORDS, 'one «two¦dos¦two¦dos»\rthree «four¦four¦cuatro¦cuatro»\r'],
  ['A.java', WORDS, inMethod('    look(state, «¦stop, ¦¦stop, »«p.parent¦p.parent¦all.parent(i)¦all.parent(i)», seen);\n')],
  ['A.java', 'neighbouring lines', inClass('  «private ¦¦private ¦»int a;\n«¦¦  private int b;\n¦  private int b;\n»')],
  ['a.xml', WORDS, '<r>\n<s>Total:«¦ ¦¦ »%s «items¦items¦things¦things»</s>\n</r>\n'],
  ['A.java', WORDS, inMethod('    greet("«hello¦hi¦hello¦hi»", «1¦1¦2¦2»);\n')],
  ['A.java', WORDS, inMethod('    «total¦sum¦total¦sum» = price * «2¦2¦3¦3»;\n')],
  ['A.java', WORDS, inMethod('    «all¦map¦all¦map».put("a", «1¦1¦2¦2»);\n')],
  ['A.java', WORDS, inMethod('    if«¦ ¦¦ »(a) go(«1¦1¦2¦2»);\n')],
  ['A.java', WORDS, inMethod('    s = "a« ¦\t¦ ¦\t»b"; t(«1¦1¦2¦2»);\n')],
  ['A.java', 're-indented', inMethod('«¦    if (x)\n  ¦¦    if (x)\n  »    go(a, b);\n«¦¦    more();\n¦    more();\n»')],
  ['A.java', 'neighbouring lines', inClass('  void g(int «n¦size¦n¦size») {\n  }\n\n  void h(int n) {\n    go(«1¦2¦1¦2»);\n«¦¦    use(n);\n¦    use(n);\n»  }\n')],
  ['A.java', 'neighbouring lines', inMethod('«    \n¦\n¦    \n¦\n»    if (a)« ¦ ¦\n    ¦\n    »{\n      b();\n    }\n')],
])('%s merges by "%s" (%#)', async (file, reason, template) => {
  const { wanted, merged } = await merge(file, template);
  expect(merged).toMatchObject({ text: wanted, left: 0 });
  expect(merged.decisions.map((decision) => decision.reason).join()).toContain(reason);
});

// biome-ignore format: a case to a line
test.each([
  ['two members of one name', 'A.java', inClass(added(method('a()', 'x();'), method('a()', 'y();')))],
  ['two new overloads', 'A.java', inClass(added(method('a(int i)'), method('a(long l)')))],
  ['one signature among overloads', 'A.java', inClass(method('on(A a)') + method('on(B b)') + added(method('on(List<C> c)'), method('on(final List<D> d)')))],
  ['a name that the other side added elsewhere', 'A.java', inClass(`«¦¦  long a;\n»${method('f()')}${added('  int a;\n', '  int b;\n')}`)],
  ['two imports of one name', 'A.java', `${added('import a.List;\n', 'import b.List;\n')}${inClass('')}`],
  ['an edit against a deletion', 'A.java', inClass(`«${method('a()')}¦${method('a()', 'x();')}¦»`)],
  ['an edited line against its deletion', 'notes', 'a\n«one two\n¦one two three\n¦»b\n'],
  ['an added line in a deleted block', 'A.java', inMethod('«    a();\n    b();\n¦    a();\n    x();\n    b();\n¦»')],
  ['an edit of a line that was commented out', 'A.java', inMethod('    «¦// ¦»go(a, «1¦1¦2»);\n')],
  ['statements at one place', 'A.java', inMethod(added('    a();\n', '    b();\n'))],
  ['local variables at one place', 'A.java', inMethod(added('    int a = next();\n', '    int b = next();\n'))],
  ["a script's variables", 'A.groovy', `start()\n${added('def a = next()\n', 'def b = next()\n')}`],
  ["an enum's constants", 'A.java', `enum E {\n  A,\n${added('  B,\n', '  C,\n')}  Z\n}\n`],
  ['arguments at one place', 'A.java', inMethod('    go(a«¦, b¦, c»);\n')],
  ['a new use of a renamed variable', 'A.java', inMethod('    int «old¦now¦old» = 1;\n«¦¦    use(old);\n»')],
  ['parts of a version', 'notes', 'it is «1.2.3¦1.3.3¦1.2.4»\n'],
  ['spaces in a string', 'A.java', inMethod('    say("«a b¦a  b¦a   b»");\n')],
  ['two indentations where they may matter', 'a.py', 'if a:\n«  ¦    ¦»b()\n'],
  ['lines at one place', 'notes', `a\n${added('b\n', 'c\n')}`],
  ['one element twice', 'pom.xml', `<p>\n${added('<version>1</version>\n', '<version>2</version>\n')}</p>\n`],
  ["a target's tasks", 'build.xml', `<target name="t">\n${added('<copy/>\n', '<delete/>\n')}</target>\n`],
  ['filters, which run in order', 'web.xml', `<web-app>\n${added(...['a', 'b'].map((name) => `<filter-mapping><filter-name>${name}</filter-name></filter-mapping>\n`))}</web-app>\n`],
  ['views of a layout', 'a.xml', `<LinearLayout>\n${added('<Text id="a"/>\n', '<Button id="b"/>\n')}</LinearLayout>\n`],
  ['a comment that would swallow a joined line', 'A.java', inMethod('    total = first + second +«\n      ¦ ¦ // why\n      »third;\n')],
  ['spacing in a string of several lines', 'A.java', inMethod('    s = """\n      top\n«      ¦        ¦          »key: 1\n      """;\n')],
  ['braces around two statements against none', 'A.java', inMethod(added('    if (a)\n      b();\n      c();\n', '    if (a) {\n      b();\n      c();\n    }\n'))],
  ['the same words with another meaning', 'A.java', inMethod('    if (a«¦ && b¦ && !b») go();\n')],
  ['the same words and more on their line', 'A.java', inMethod('    n = a«¦ + b¦ + b * 2»;\n')],
  ['an empty member against a full one', 'A.java', inClass(added('  void a() {\n  }\n', '  void a() {\n    x();\n  }\n'))],
  ['the same addition, beside a deletion against an edit', 'A.java', inMethod('«    a(1);\n¦    b();\n¦    a(1, 2);\n    b();\n»')],
  ['an edit of a line that was copied', 'A.java', inMethod('    go(«1¦2¦1»);\n«¦¦    turn();\n    go(1);\n»')],
  ['a new statement that starts like the one after it', 'A.java', inMethod('«¦    add(A);\n¦»«    ¦    ¦    if (x) {\n    all.»add("b");\n«¦¦    }\n»')],
  ['a statement after one that became two', 'A.java', inMethod('    «first¦alpha();\n    beta¦first»();\n«¦¦    last();\n»')],
  ['a word that both sides moved to another line', 'notes', '«one two three four the\nfive six seven¦one two three four\nthe five six seven¦one two three four\nthe\nfive six seven»\n'],
  ['components on the screen', 'A.mxml', `<App>\n${added('<Label id="a"/>\n', '<Button id="b"/>\n')}</App>\n`],
  ['two repairs of one condition', 'A.java', inMethod('    if (i «<¦<=¦<» n«¦¦ + 1») go();\n')],
  ['two ways to negate', 'A.java', inMethod('    if («¦!¦»all.has(a)«¦¦ == false») go();\n')],
  ['two kinds of access', 'A.java', inClass('  «¦public ¦»static «¦¦private »int count;\n')],
  ['one parameter, first and last', 'A.java', inClass('  void f(«¦Log log, ¦»int a, int b«¦¦, Log log») {\n  }\n')],
  ['two local variables with one new name', 'A.java', inMethod('    int «a¦n¦a» = 1;\n    int «b¦b¦n» = 2;\n')],
  ['two fields with one new name', 'A.java', inClass('  int «a¦n¦a»;\n  int «b¦b¦n»;\n')],
  ['two cases with one new label', 'A.java', inMethod('    switch (x) {\n      case «1¦3¦1»: a(); break;\n      case «2¦2¦3»: b(); break;\n    }\n')],
  ["a Haxe enum's constructors", 'E.hx', `enum E {\n  A;\n${added('  B;\n', '  C;\n')}}\n`],
  ["an abstract's constants", 'E.hx', `enum abstract E(Int) {\n  var A;\n${added('  var B;\n', '  var C;\n')}}\n`],
  ['two Spock tests of one name', 'S.groovy', `class S {\n  def a() {}\n${added('  def "adds"() {\n    x\n  }\n', '  def "adds"() {\n    y\n  }\n')}}\n`],
  ['a statement after a new jump', 'A.java', inMethod('    «¦return ¦»go(a, b);\n«¦¦    log();\n»')],
  ['a moved line against its deletion', 'A.java', inMethod('«    lock();\n¦¦»    go(«1¦1¦2»);\n«¦    lock();\n¦»')],
  ['a new use of a local variable that is gone', 'A.java', inClass('  void f() {\n    int «n¦size¦n» = 1;\n«¦¦    use(n);\n»  }\n\n  void g(int n) {\n  }\n')],
  ['a statement in an if that lost its braces', 'A.java', inMethod('    if (a)« {¦¦ {»\n      b();\n«¦¦      c();\n»«    }\n¦¦    }\n»')],
  ['a statement in an if that became one line', 'A.java', inMethod('    if (ready)« {\n      ¦ ¦ {\n      »send(first, second);«\n¦\n¦\n      c();\n»«    }\n¦¦    }\n»')],
  ['a statement before that of an if that became one line', 'A.java', inMethod('    if (ready && more)« {\n      ¦ ¦ {\n      log();\n      »send(first, second);\n«    }\n¦¦    }\n»')],
  ['two new blocks that overlap', 'A.java', inMethod('«¦    if (x) {\n¦»«¦  ¦»    a();\n«¦¦    while (y) {\n»«¦  ¦  »    b();\n«¦    }\n¦»«¦¦  »    c();\n«¦¦    }\n»')],
  ['the same statement, and a block around it', 'A.java', inMethod(added('    a();\n', '    if (x) {\n      a();\n    }\n'))],
  ['the same statement, and a condition before it', 'A.java', inMethod(added('    a();\n', '    if (x)\n      a();\n'))],
  ['the same words, and more on the next line', 'A.java', inMethod('    n = a«¦ + b¦ + b\n      * 2»;\n')],
  ['a statement between two that both sides wrote', 'A.java', inClass('  void f(«A old¦A a¦A a») {\n«¦    check(a);\n¦    trace();\n    check(a);\n»  }\n')],
  ['a dropped argument against its deleted line', 'A.java', inMethod('    keep(first, second, third);\n«    go(a, b);\n¦¦    go(a);\n»')],
  ['a constant before one that took the place of a comment', 'A.java', 'enum E {\n  A(8),\n«¦¦  B(9),\n»«  // none\n¦  C(9),\n¦  // none\n»  Z(20)\n}\n'],
  ['a new block, and a statement at its end', 'A.java', inMethod('«¦    if (a) {\n¦»«¦  ¦»    a.read();\n«¦  ¦»    a.parse();\n«¦    }\n¦    a.close();\n»')],
  ['a new block, and a statement at its start', 'A.java', inMethod('«¦    if (a) {\n¦    a.open();\n»«¦  ¦»    a.read();\n«¦  ¦»    a.parse();\n«¦    }\n¦»')],
  ['a statement in an if that became a guard', 'A.java', inMethod('«    if (a != null) {\n      y();\n    }\n¦    if (a == null) {\n      return;\n    }\n    y();\n¦    if (a != null) {\n      x();\n      y();\n    }\n»')],
  ['a statement in a guard that became an if', 'A.java', inMethod('«    if (a == null) {\n      return;\n    }\n    y();\n¦    if (a != null) {\n      y();\n    }\n¦    if (a == null) {\n      log();\n      return;\n    }\n    y();\n»')],
  ['one more use of a renamed parameter', 'A.java', inClass('  void g(int «n¦size¦n») {\n    go(«n¦size¦n», w«¦¦, n»);\n  }\n  void h(int n) {\n  }\n')],
  ['a use of a renamed parameter that hid a field', 'A.java', inClass('  int w;\n  void set(int «w¦width¦w») {\n    this.w = «w¦width¦w»;\n«¦¦    fire(w);\n»  }\n')],
  ["a use of a lambda's renamed parameter", 'A.java', inMethod('    all.forEach(«e¦entry¦e» -> {\n«¦¦      log(e);\n»      go();\n    });\n    b.forEach(e -> go(e));\n')],
  ["a use of a loop's renamed variable", 'A.hx', 'class A {\n  function f() {\n    for («i¦at¦i» in 0...3) {\n«¦¦      log(i);\n»    }\n  }\n  function g(i:Int) {}\n}\n'],
  ['a renamed variable in a string', 'A.groovy', 'def f() {\n  def «old¦now¦old» = 1\n«¦¦  println "got $old"\n»}\n'],
  ['a renamed component in a binding', 'A.mxml', '<App>\n<Input id="«a¦b¦a»"/>\n<Label text="«none¦none¦{a.text}»"/>\n</App>\n'],
  ['an import against a new branch', 'A.hx', '#if js\nimport a.A;\n«¦#else\nimport b.A;\n¦import a.C;\n»#end\nclass A {}\n'],
  ['two arguments for one placeholder', 'A.java', inMethod('    log("{} {}«¦ {}¦ {}»", a, «¦x, ¦»b«¦¦, y»);\n')],
  ['two columns for one placeholder', 'A.java', inMethod('    st = c.prepare("insert into t (a, «¦x, ¦»b, c«¦¦, y») "\n      + "values (?, ?, ?«¦, ?¦, ?»)");\n')],
  ['two items for one count', 'A.java', inMethod('    assertEquals(«2¦3¦3», list(«¦x, ¦»a, b«¦¦, y»).size());\n')],
  ['one plugin with and without its group', 'pom.xml', `<plugins>\n${added('<plugin>\n<groupId>g</groupId>\n<artifactId>jar</artifactId>\n</plugin>\n', '<plugin>\n<artifactId>jar</artifactId>\n<version>2</version>\n</plugin>\n')}</plugins>\n`],
  ['one id with and without a name', 'a.xml', `<beans>\n${added('<bean id="x" name="a"/>\n', '<bean id="x"/>\n')}</beans>\n`],
  ['views under any root', 'a.xml', `<merge>\n${added(...['a', 'b'].map((id) => `<Text android:id="${id}" android:layout_width="1dp"/>\n`))}</merge>\n`],
  ["a project's tasks", 'build.xml', `<project>\n${added('<mkdir dir="a"/>\n', '<delete dir="a"/>\n')}</project>\n`],
  ['an edit of an element that was replaced', 'a.xml', '<r>\n  <dep name="«a¦c¦a»" org="x" rev="«1¦1¦2»"/>\n</r>\n'],
  ['an edit of an entry that was replaced', 'A.java', inMethod('    all.put("«a¦b¦a»", «1¦1¦2»);\n')],
  ['an edit of a replaced entry by index', 'A.groovy', "all['«a¦a¦b»'] = «1¦2¦1»\n"],
  ['an edit of a replaced entry of a map', 'A.hx', 'class A {\n  var all = ["«a¦b¦a»" => «1¦1¦2», "z" => 0];\n}\n'],
  ['a new version of a replaced library', 'a.json', '{\n  "«left¦right¦left»": "«1.0¦1.0¦1.1»",\n  "z": "1.0"\n}\n'],
  ['an edit of a replaced setting', 'a.properties', 'db.pool.«min¦max¦min»=«1¦1¦2»\n'],
  ['an edit of an entry with another constant', 'A.java', inMethod('    all.put(Keys.«A¦B¦A», «1¦1¦2»);\n')],
  ['an edit of a replaced property', 'A.java', inMethod('    setProperty("«first¦last¦first» name", «1¦1¦2»);\n')],
  ['an edit under a replaced key of two words', 'a.json', '{\n  "«first¦last¦first» name": «1¦1¦2»\n}\n'],
  ['an edit of a setting with a longer name', 'a.properties', 'db.pool«¦.max¦»=«1¦1¦2»\n'],
  ['an edit of a replaced address', 'a.properties', 'db.«one¦two¦one»=jdbc:h2:mem:«a¦a¦b»;MODE=x\n'],
  ['an edit of a replaced item', 'a.yml', '- «a¦b¦a»: the «first¦first¦last» one\n'],
  ['one annotation twice', 'A.java', inClass('«¦  @Ignore\n¦»  @Test«¦(timeout = 1)¦»\n«¦¦  @Ignore("why")\n»  void g() {\n  }\n')],
  ['a statement after a new jump of two lines', 'A.java', inClass('  X g() {\n    «¦return ¦»go(a,\n       «b¦c¦b»);\n«¦¦    log();\n»  }\n')],
  ['a moved line against its deletion, if the file has it twice', 'A.java', inMethod('    out.none();\n    a();\n    b();\n    if («none¦none¦!none») {\n«      out.none();\n¦¦»      return;\n    }\n«¦¦    out.none();\n»')],
])('it leaves %s', async (_, file, template) => {
  expect((await merge(file, template)).merged).toBeUndefined();
});

test.each([
  ['A.java', `class A {\n${added('  int a;\n', '  void b() {\n')}}\n`],
  ['a.xml', `<a>\n${added('<b/>\n', '<c>\n')}</a>\n`],
])('%s is not tried when a side does not parse', async (file, template) => {
  expect((await merge(file, template)).merged).toBe('their version does not parse');
});

test.each([[[]], [['--diff3']]])('what is left keeps markers, and edits by hand stay %s', async (options) => {
  const template = 'top\n«a¦A¦a»\n«b¦b¦B»\nsame\n«c¦ours¦theirs»\nnext\nend\n';
  const { merged } = await merge('notes', template, (text) => `mine\n${text.replace('end', 'my end')}`, ...options);
  const base = options.length > 0 ? '||||||| base\nc\n' : '';
  expect(merged).toEqual({
    text: `mine\ntop\nA\nB\nsame\n<<<<<<< ours\nours\n${base}=======\ntheirs\n>>>>>>> theirs\nnext\nmy end\n`,
    decisions: [{ reason: 'neighbouring lines', row: 2, lines: ['A', 'B'] }],
    left: 1,
  });
});

test.each([
  ['A.java', 'if (a) {', 'if (b) {', '}'],
  ['A.hx', '#if a', '#if b', '#end'],
])('two blocks that would share one end are left in %s, and the rest is merged', async (file, ours, theirs, end) => {
  const block = `«¦¦${theirs}\n»top();\n«¦${ours}\n¦»«go(1)¦go(1)¦go(2)»;\n«¦${end}\n¦${end}\n»`;
  const start = file === 'A.hx' ? 'function' : 'void';
  const { merged } = await merge(
    file,
    `${added('import a.A;\n', 'import a.B;\n')}class A {\n${start} f() {\n${block}}\n}\n`,
  );
  expect(merged.left).toBeGreaterThan(0);
  expect(merged.text).toMatch(/^import a.A;\nimport a.B;\nclass/);
});

test('nothing is merged if the file would then not parse, whichever side is taken in the rest', async () => {
  const template = '<a>\n  <b id="x"«¦ w="1"¦»\n     h="2"«¦¦ w="3"»/>\n<c/>\n<d/>\n<e/>\n<f/>\n<v>«1¦2¦3»</v>\n</a>\n';
  expect((await merge('a.xml', template)).merged).toBe('the merged file would not parse');
});

test('a loop that git took for a deletion in a block with less indentation stays', async () => {
  const lines = (...all) => all.map((line) => `    ${line}\n`).join('');
  const body = ['var t = next();', 'put(t.u);', 'put(t.v);', 'for (X x : all) {', '  put(t.u);', '  put(t.v);', '}'];
  const shorter = body.toSpliced(1, 1);
  const inIf = (own) => lines('if (on) {') + indented(lines(...own)) + lines('}');
  const guarded = (own) => lines('if (!on) {', '  return;', '}', ...own);
  const { merged, wanted } = await merge(
    'A.java',
    inMethod(`«${inIf(body)}¦${inIf(shorter)}¦${guarded(body)}¦${guarded(shorter)}»`),
  );
  expect(merged.text).toBe(wanted);
});

test('a heading that looks like a marker is text', async () => {
  const { merged, wanted } = await merge('notes', '«¦Install\n=======\n¦¦Install\n=======\n»a b «c¦c¦d¦d»\n');
  expect(merged.text).toBe(wanted);
});

test('what lies far from the conflicts is kept, and its names count', async () => {
  const many = Array.from(
    { length: 30 },
    (_, at) => (at === 15 ? '\n«¦¦  Far far;\n¦  Far far;\n»' : '') + method(`m${at}()`),
  ).join('');
  const imports = '«import a.Far;\n¦¦import a.Far;\nimport a.X;\n¦import a.Far;\nimport a.X;\n»\n';
  const { merged, wanted } = await merge('A.java', imports + inClass(many + added(method('a()'), method('b()'))));
  expect(merged.text).toBe(wanted);
  expect((await merge('A.java', inClass(many + added('  int far;\n', '  int b;\n')))).merged).toBeUndefined();
});

test('a re-indented block is left, and named, once the user has edited between its markers', async () => {
  const lines = ['for (X y : all) {', '  if (y.on) {', '    a(«1¦1¦2¦2»);', '  }', '}', 'b(«1¦1¦2¦2»);'];
  const block = lines.map((line) => `«¦  ¦¦  »    ${line}\n`).join('');
  const template = inMethod(`«¦    if (x) {\n¦¦    if (x) {\n»${block}«¦    }\n¦¦    }\n»`);
  const { merged, wanted } = await merge('A.java', template);
  expect(merged.text).toBe(wanted);
  const edited = await merge('A.java', template, (text) => text.replace('a(2)', 'a(2, mine)'));
  expect(edited.merged).toMatch(/re-indented block/);
});
