package org.onlydense.io;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the source of a series of ours lacked. The series has frame numbers and zeros in its place,
 * which would otherwise read back as real values.
 */
public enum NotGiven {
  TIME(1),
  SOME_MASSES(2),
  SOME_VELOCITIES(4);

  /** The field array with the sum of the flags. A series that lacks nothing has none. */
  public static final String ARRAY = "NotGiven";

  private final int flag;

  NotGiven(int flag) {
    this.flag = flag;
  }

  public static Set<NotGiven> of(ParticleRun run) {
    Set<NotGiven> lacks = EnumSet.noneOf(NotGiven.class);
    if (!run.timeHasUnits()) {
      lacks.add(TIME);
    }
    if (!run.masses().map(Masses::complete).orElse(true)) {
      lacks.add(SOME_MASSES);
    }
    if (!run.velocityIsComplete()) {
      lacks.add(SOME_VELOCITIES);
    }
    return lacks;
  }

  /** Reads an {@link #ARRAY}. */
  public static Set<NotGiven> stated(DataArray array) {
    return Stream.of(values())
        .filter(lack -> array.length() == 1 && (array.getLong(0) & lack.flag) != 0)
        .collect(Collectors.toSet());
  }

  public static Optional<DataArray> array(Set<NotGiven> lacks) {
    int flags = lacks.stream().mapToInt(lack -> lack.flag).sum();
    return flags == 0 ? Optional.empty() : Optional.of(DataArray.of(ARRAY, 1, new int[] {flags}));
  }

  /** Returns a frame that states these lacks, and no others. */
  public static Frame mark(Frame frame, Set<NotGiven> lacks) {
    return frame.withFieldArrays(
        Stream.concat(
                frame.fieldArrays().stream().filter(array -> !array.name().equals(ARRAY)),
                array(lacks).stream())
            .toList());
  }
}
