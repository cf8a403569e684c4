package org.onlydense.plugin.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Options;

/** One subcommand of {@code onlydense}. */
public interface Command {
  /**
   * What {@code --help} says of a command.
   *
   * @param operands what follows the name, such as {@code MODEL --out DIR}
   * @param example a whole command line, without the leading {@code onlydense}
   */
  record Help(String name, String operands, String summary, String example) {}

  Help help();

  Options options();

  /** Tells whether a batch runs it even if it succeeded before, as it must run a check. */
  default boolean alwaysRuns() {
    return false;
  }

  /**
   * Returns the place among its words from which they are those of another command, or else their
   * number.
   */
  default int ownWords(List<String> words) {
    return words.size();
  }

  /** Settles what must come before the first job of a batch, if this command is a later one. */
  default void prepare(Arguments arguments) {}

  /** Does the work and returns the exit code. */
  int run(Arguments arguments, Console console) throws IOException;
}
