import com.sun.tools.javac.file.JavacFileManager;
import com.sun.tools.javac.parser.Scanner;
import com.sun.tools.javac.parser.ScannerFactory;
import com.sun.tools.javac.parser.Tokens.Token;
import com.sun.tools.javac.parser.Tokens.TokenKind;
import com.sun.tools.javac.util.Context;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** For each file named on stdin, prints a line with javac's kind of each character. */
public class JavaKinds {
  public static void main(String[] args) throws Exception {
    Context context = new Context();
    JavacFileManager.preRegister(context);
    for (String file : new String(System.in.readAllBytes()).split("\n")) {
      String text = Files.readString(Path.of(file));
      char[] kinds = new char[text.length()];
      // Between tokens there are only comments and white space.
      Arrays.fill(kinds, 'c');
      Scanner scanner = ScannerFactory.instance(context).newScanner(text, false);
      for (scanner.nextToken(); scanner.token().kind != TokenKind.EOF; scanner.nextToken()) {
        Token token = scanner.token();
        boolean string = token.kind == TokenKind.STRINGLITERAL || token.kind == TokenKind.CHARLITERAL;
        boolean keyword = token.kind.name != null && token.kind.name.matches("[a-z]+");
        Arrays.fill(kinds, token.pos, token.endPos, string ? 's' : keyword ? 'k' : '.');
      }
      System.out.println(kinds);
    }
  }
}
