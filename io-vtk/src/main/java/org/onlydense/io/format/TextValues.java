package org.onlydense.io.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.storage.Storage;

/** Values stored as words of text. */
public final class TextValues implements Values {
  private final Cursor cursor;
  private final String name;
  private final ValueType type;
  private final int length;
  private final @Nullable Predicate<Cursor> skipMarkup;
  private int done;

  /**
   * Starts at the cursor. Inside XML the values must end where the element's text does.
   *
   * @param skipMarkup null outside XML; steps over a comment or nested element, and returns false
   *     at the end of the text
   */
  public TextValues(
      Cursor cursor,
      String name,
      ValueType type,
      int length,
      @Nullable Predicate<Cursor> skipMarkup) {
    this.cursor = cursor;
    this.name = name;
    this.type = type;
    this.length = length;
    this.skipMarkup = skipMarkup;
  }

  /** Counts the words in the text of an XML element, and closes the cursor. */
  public static long count(Cursor cursor, Predicate<Cursor> skipMarkup) {
    try (var words = new TextValues(cursor, "", ValueType.FLOAT64, 0, skipMarkup)) {
      long count = 0;
      while (words.nextWord() > 0) {
        count++;
      }
      return count;
    }
  }

  @Override
  public void read(Object target, int offset, int count) {
    for (int i = offset; i < offset + count; i++, done++) {
      int size = nextWord();
      if (size == 0) {
        throw error("has %d values where %d are declared".formatted(done, length));
      }
      byte[] buffer = cursor.buffer();
      int start = cursor.wordStart();
      try {
        if (target instanceof float[] floats) {
          floats[i] = (float) Numbers.parse(buffer, start, size);
        } else if (target instanceof double[] doubles) {
          doubles[i] = Numbers.parse(buffer, start, size);
        } else {
          Storage.set(target, i, Numbers.parseInteger(buffer, start, size, type));
        }
      } catch (NumberFormatException e) {
        String word = Numbers.quote(new String(buffer, start, size, UTF_8));
        throw error(
            "value %d is %s, not a number of type %s".formatted(done + 1, word, type.vtkName()));
      }
    }
    if (skipMarkup != null && done == length && nextWord() > 0) {
      throw error("has more than the " + length + " values that are declared");
    }
  }

  /** Takes a word, stepping over XML comments and the elements that VTK nests in an array. */
  private int nextWord() {
    int size = cursor.word(skipMarkup != null ? '<' : ' ');
    while (size == 0 && skipMarkup != null && skipMarkup.test(cursor)) {
      size = cursor.word('<');
    }
    return size;
  }

  private InputException error(String cause) {
    return cursor.source().error("array '" + name + "' " + cause);
  }

  @Override
  public void close() {
    cursor.close();
  }
}
