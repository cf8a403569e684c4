package org.onlydense.io.format;

import java.util.regex.Pattern;

/** The form in which names from files are compared with the usual ones. */
public final class ArrayNames {
  private static final Pattern UNIT = Pattern.compile("[(\\[](?!\\d+[)\\]])[^(\\[]*[)\\]]\\s*$");

  private ArrayNames() {}

  /** Returns a name in lower case, without punctuation or a unit: "Vel.x [m/s]" is "velx". */
  public static String plain(String name) {
    var plain = new StringBuilder();
    UNIT.matcher(name)
        .replaceFirst("")
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(c -> plain.appendCodePoint(Character.toLowerCase(c)));
    return plain.toString();
  }
}
