package org.onlydense.io.format.csv;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Times;
import org.onlydense.io.names.ArrayNames;

/** Collects the cells of one column. */
final class CsvColumn {
  /**
   * Names of columns that are read as integers. Others stay real even if whole, so that "0" in one
   * frame does not change their type.
   */
  private static final Pattern LABEL =
      Pattern.compile(".*(id|ids|idp|index|idx|tag|type|material|body|part|mk|label)");

  private final Path file;
  private final String name;
  private final DecimalStyle style;
  private final boolean label;
  private double[] reals = new double[16];
  private long[] wholes = new long[0];
  private boolean whole = true;
  private int size;
  private int numbers;
  private long firstBlank;
  private long firstGap;
  private long firstTextLine;
  private String firstText = "";

  CsvColumn(Path file, String name, DecimalStyle style) {
    this.file = file;
    this.name = name;
    this.style = style;
    label = LABEL.matcher(ArrayNames.plain(name)).matches();
  }

  int size() {
    return size;
  }

  void add(String text, long line) {
    if (size == reals.length) {
      reals = Arrays.copyOf(reals, 2 * size);
    }

    double value = Double.NaN;
    if (text.isEmpty()) {
      firstBlank = firstBlank == 0 ? line : firstBlank;
    } else {
      try {
        value = style.parse(text, line);
        numbers++;
      } catch (NumberFormatException e) {
        firstText = firstTextLine == 0 ? text : firstText;
        firstTextLine = firstTextLine == 0 ? line : firstTextLine;
      }
    }
    firstGap = firstGap == 0 && !Double.isFinite(value) ? line : firstGap;
    whole &= value == Math.rint(value) && Math.abs(value) < 0x1p63;
    // A double holds 53 bits, so long ids are parsed again.
    if (whole && (label || wholes.length > 0 || Math.abs(value) >= 0x1p53)) {
      keepExactly(text, value);
    }
    reals[size++] = value;
  }

  private void keepExactly(String text, double value) {
    if (wholes.length == 0) {
      wholes = Arrays.stream(reals).mapToLong(real -> (long) real).toArray();
    } else if (wholes.length < reals.length) {
      wholes = Arrays.copyOf(wholes, reals.length);
    }
    boolean exact = Math.abs(value) < 0x1p53;
    whole = exact || text.matches("[-+]?\\d+");
    wholes[size] = exact || !whole ? (long) value : Long.parseLong(text);
  }

  /** Returns the numbers, or nothing for a column of text. */
  Optional<DataArray> finish(boolean coordinate, List<Note> notes) {
    if (firstTextLine > 0 && (numbers > 0 || coordinate)) {
      throw new InputException(
          file,
          "line %d has %s in column '%s', which %s"
              .formatted(
                  firstTextLine,
                  Numbers.quote(firstText),
                  name,
                  firstText.matches("[-+]?\\d{1,3}([,. ']\\d{3})+([.,]\\d*)?")
                      ? "has thousands separators; save the numbers without them"
                      : "is not a number"));
    }
    if (firstBlank > 0 && coordinate) {
      throw InputException.incomplete(
          file, "line %d has no value in column '%s'".formatted(firstBlank, name));
    }
    if (numbers == 0 && (size > 0 || name.isEmpty())) {
      if (!name.isEmpty() || firstTextLine > 0) {
        notes.add(Note.ofLostArray(name, "column '" + name + "' is left out: it holds no numbers"));
      }
      return Optional.empty();
    }
    if (firstGap > 0
        && Times.isTimeName(name)
        && Arrays.stream(reals, 0, size).filter(Double::isFinite).distinct().count()
            <= Math.max(1, size / 2)) {
      throw new InputException(
          file,
          "line %d has no time in column '%s', so its frame is unknown; fill the cell or delete the row"
              .formatted(firstGap, name));
    }
    if (firstBlank > 0) {
      notes.add(Note.of("column '" + name + "' has empty cells, which are read as NaN"));
    }
    String title = name.isEmpty() ? "unnamed" : name;
    return Optional.of(
        whole && wholes.length > 0 && !coordinate
            ? DataArray.of(title, 1, Arrays.copyOf(wholes, size))
            : DataArray.of(title, 1, Arrays.copyOf(reals, size)));
  }
}
