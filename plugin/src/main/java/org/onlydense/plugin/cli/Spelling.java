package org.onlydense.plugin.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Finds the word that a user probably meant. */
public final class Spelling {
  /** One or two letters begin too many words to count as an abbreviation. */
  private static final int SHORTEST_PREFIX = 3;

  private Spelling() {}

  /**
   * Returns {@code "; did you mean WORD?"} for the end of a message, or nothing if none is near.
   */
  public static String hint(String typed, Collection<String> known) {
    return nearest(typed, known).map(word -> "; did you mean " + word + "?").orElse("");
  }

  /**
   * Returns the nearest known word, if it is at most one slip in three letters away or one of the
   * two begins the other. A far-fetched suggestion would mislead more than none.
   */
  static Optional<String> nearest(String typed, Collection<String> known) {
    String word = typed.toLowerCase(Locale.ROOT);
    int slips = Math.max(1, word.length() / 3);
    return known.stream()
        .filter(other -> distance(word, other) <= slips || begin(word, other))
        .min(Comparator.comparingInt(other -> distance(word, other)));
  }

  private static boolean begin(String a, String b) {
    return Math.min(a.length(), b.length()) >= SHORTEST_PREFIX
        && (a.startsWith(b) || b.startsWith(a));
  }

  private static int distance(String a, String b) {
    return new DamerauLevenshteinDistance().apply(a, b);
  }
}
