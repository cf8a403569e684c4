package org.onlydense.io.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A reader of one kind of file. */
public interface FileFormat {
  /** Returns the pieces of one step; a file that holds a single instant has only step 0. */
  List<Block> read(Path file, int step);

  /**
   * Returns the times of a file that holds a series (NaN where unstated), or none for an instant.
   */
  default double[] steps(Path file) {
    return new double[0];
  }

  /** Returns whether the {@link #steps} of a file are the solver's step numbers, and not times. */
  default boolean countsSteps(Path file) {
    return false;
  }

  /** Returns a file and the others that are read with it. */
  default List<Path> files(Path file) {
    return List.of(file);
  }

  /** Returns the time that a file of one instant states, reading as little as possible. */
  default @Nullable Double time(Path file) {
    return read(file, 0).stream()
        .map(Block::time)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
