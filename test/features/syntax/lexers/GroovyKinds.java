import groovyjarjarantlr4.v4.runtime.Token;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.groovy.parser.antlr4.GroovyLangLexer;

/** For each file named on stdin, prints a line with Groovy's kind of each character; an empty one if it is no Groovy. */
public class GroovyKinds {
  public static void main(String[] args) throws Exception {
    for (String file : new String(System.in.readAllBytes()).split("\n")) {
      String text = Files.readString(Path.of(file));
      try {
        System.out.println(kindsOf(text));
      } catch (AssertionError | RuntimeException refused) {
        System.out.println();
      }
    }
  }

  private static char[] kindsOf(String text) throws Exception {
    char[] kinds = new char[text.length()];
    // The lexer skips only white space and a first line that starts with #!.
    Arrays.fill(kinds, text.startsWith("#!") ? 'c' : '.');
    GroovyLangLexer lexer = new GroovyLangLexer(new StringReader(text));
    for (Token token = lexer.nextToken(); token.getType() != Token.EOF; token = lexer.nextToken()) {
      String type = GroovyLangLexer.VOCABULARY.getSymbolicName(token.getType());
      int start = token.getStartIndex();
      int end = token.getStopIndex() + 1;
      if (type.matches("StringLiteral|GString(Begin|Part|End)")) {
        Arrays.fill(kinds, start, end, 's');
        // The dollar that starts an expression comes with the text before it.
        if (type.matches("GString(Begin|Part)")) kinds[end - 1] = '.';
      } else {
        boolean keyword = !type.endsWith("Identifier") && token.getText().matches("!?[a-z-]{2,}") && !type.equals("DEC");
        Arrays.fill(kinds, start, end, type.equals("NL") ? 'c' : keyword ? 'k' : '.');
      }
    }
    return kinds;
  }
}
