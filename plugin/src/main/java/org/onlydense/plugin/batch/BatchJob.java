package org.onlydense.plugin.batch;

import java.util.List;

/**
 * One command line of a batch.
 *
 * @param number its place in the list, from 1
 * @param words the command and its arguments, without the leading {@code onlydense}
 */
public record BatchJob(int number, String name, List<String> words) {
  /** Returns what to call the job in a message. */
  public String title() {
    return "job "
        + number
        + " ("
        + (name.isEmpty() ? String.join(" ", words) : name).replaceAll("\\p{Cc}", "?")
        + ")";
  }
}
