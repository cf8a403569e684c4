package org.onlydense.plugin.cli;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Command lines as shells need them. */
public final class Shell {
  private static final String WORDS = "ONLYDENSE_WORDS";

  private Shell() {}

  /**
   * Returns the words of the command line. On Windows, cmd would take their {@code <}, {@code &}
   * and {@code %} for its own, so onlydense.ps1 and Python pass them around it: in a variable, each
   * as a dot and then its UTF-8 in Base64. The one argument is then that variable's name.
   */
  public static List<String> words(String[] arguments, Map<String, String> environment) {
    String packed = environment.get(WORDS);
    if (packed == null || !List.of(arguments).equals(List.of(WORDS))) {
      return List.of(arguments);
    }
    return Stream.of(packed.split("\\.", -1))
        .skip(1)
        .map(word -> new String(Base64.getDecoder().decode(word), StandardCharsets.UTF_8))
        .toList();
  }

  /** Returns text as one word that can be pasted into a shell. */
  public static String quoted(String text) {
    if (File.separatorChar == '\\') {
      return '"' + text + '"';
    }
    return text.matches("[\\w./][\\w./=-]*") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
