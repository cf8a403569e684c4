package org.onlydense.io.survey;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.RowMap;

/**
 * Watches for a first frame that another run has left in the folder. What changes after it and then
 * stays, masses or the number of particles, is no erosion.
 */
final class StrayStart {
  /** A mass that changes by more than this share has jumped, and a count too. */
  private static final double JUMP = 0.1;

  private final Scan scan;

  /** How many particles the files of the first two frames lack. */
  private final int[] missing = new int[2];

  StrayStart(Scan scan) {
    this.scan = scan;
  }

  void add(int frame, RowMap order) {
    if (frame - scan.start < missing.length) {
      missing[frame - scan.start] = order.missing().cardinality();
    }
  }

  /** Reads the first three frames again, unless the masses are constant and few particles go. */
  void judge() {
    if (scan.series.size() - scan.start < 3 || scan.first.gridDimensions() != null) {
      return;
    }
    String advice =
        "; if it is left from another run, remove it or pass --frames "
            + (scan.series.number(scan.start) + 1)
            + ":";
    String name = FileNames.name(scan.first.file());
    int gone = missing[1] - missing[0];
    int before = scan.reader.size() - missing[0];
    Optional<String> mass = massThatJumps();
    if (mass.isPresent() && gone != 0) {
      scan.problems.add(
          new InputException(
              scan.first.file(),
              "has %d particles and the next frame %d, and most of those in both have another '%s' from then on"
                      .formatted(before, before - gone, mass.get())
                  + advice));
    } else if (mass.isPresent()) {
      scan.notes.accept(
          "most particles have another '"
              + mass.get()
              + "' after "
              + name
              + ", and then keep it"
              + advice);
    } else if (gone > JUMP * before && missingAt(scan.start + 2) - missing[1] < JUMP * gone) {
      scan.notes.accept(
          "%d of the %d particles of %s are gone in the next frame, and then hardly any go"
                  .formatted(gone, before, name)
              + advice);
    }
  }

  private int missingAt(int frame) {
    return scan.series.read(frame, data -> scan.reader.order(data).missing().cardinality());
  }

  private Optional<String> massThatJumps() {
    return ArrayLookup.find(scan.first, ArrayNames.MASS, ArrayLookup::isScalar).stream()
        .limit(1)
        .filter(
            name -> scan.constants.list().stream().noneMatch(array -> array.name().equals(name)))
        .filter(this::jumpsOnce)
        .findFirst();
  }

  private boolean jumpsOnce(String name) {
    try {
      float[] second = masses(1, name);
      return jumped(masses(0, name), second, JUMP) > 0.5
          && jumped(second, masses(2, name), JUMP * JUMP) < JUMP;
    } catch (InputException notInEveryFrame) {
      return false;
    }
  }

  private float[] masses(int step, String name) {
    return scan.reader.read(scan.series, scan.start + step, List.of(name)).field(name);
  }

  /** Returns the share whose mass changes, of the particles that have one in both frames. */
  private static double jumped(float[] from, float[] to, double change) {
    return IntStream.range(0, from.length)
        .filter(i -> from[i] > 0 && to[i] > 0)
        .map(i -> Math.abs(to[i] - from[i]) > change * Math.min(from[i], to[i]) ? 1 : 0)
        .average()
        .orElse(0);
  }
}
