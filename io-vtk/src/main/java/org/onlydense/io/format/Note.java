package org.onlydense.io.format;

import org.jspecify.annotations.Nullable;

/**
 * Something that the user should know about how files were read.
 *
 * @param isLoss whether it tells of data in the files that reading leaves out
 * @param array the name of that data, if it is an array
 */
public record Note(String text, boolean isLoss, @Nullable String array) {
  /** A search for unread data ends when it has named this many things in one file. */
  public static final int MOST_NAMED = 100;

  public static Note of(String text) {
    return new Note(text, false, null);
  }

  public static Note ofLoss(String text) {
    return new Note(text, true, null);
  }

  public static Note ofLostArray(String name, String text) {
    return new Note(text, true, name);
  }
}
