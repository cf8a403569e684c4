package org.onlydense.io.format.csv;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Numbers;

/** Reads numbers with a decimal point or comma, and refuses a file in which that is in doubt. */
final class DecimalStyle {
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final Path file;
  private final char delimiter;
  private final Mark point = new Mark();
  private final Mark comma = new Mark();

  /** The first use of a mark, and whether any use cannot be a thousands separator. */
  private static final class Mark {
    String example = "";
    boolean decimal;

    void saw(String text, long line) {
      if (example.isEmpty()) {
        example = Numbers.quote(text) + " in line " + line;
      }
      decimal = decimal || !GROUPED.matcher(text).matches();
    }
  }

  DecimalStyle(Path file, char delimiter) {
    this.file = file;
    this.delimiter = delimiter;
  }

  double parse(String text, long line) {
    double value = Numbers.parse(text.replace(',', '.'));
    if (text.indexOf(',') >= 0) {
      comma.saw(text, line);
    } else if (text.indexOf('.') >= 0) {
      point.saw(text, line);
    }
    return value;
  }

  void requireClear() {
    String advice = "; save the numbers with decimal points and no thousands separators";
    if (!comma.example.isEmpty() && !point.example.isEmpty()) {
      throw new InputException(file, "mixes " + point.example + " with " + comma.example + advice);
    }
    Mark used = comma.example.isEmpty() ? point : comma;
    if (!used.example.isEmpty()
        && !used.decimal
        && (!comma.example.isEmpty() || delimiter == ';')) {
      throw new InputException(file, used.example + " could be a fraction or thousands" + advice);
    }
  }
}
