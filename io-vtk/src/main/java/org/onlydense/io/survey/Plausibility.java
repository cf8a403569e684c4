package org.onlydense.io.survey;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Bodies;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleState;
import org.onlydense.io.format.ErosionFlags;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.RowMap;
import org.onlydense.io.state.StateReader;

/**
 * Watches a scan for what no solver means to write, and so shows that the files have been misread:
 * negative masses, a body that is never there, or a flag that hides most of the motion.
 */
final class Plausibility {
  private final Scan scan;
  private final BitSet neverPresent = new BitSet();
  private int absentAtFirst;
  private int last = -1;
  private @Nullable InputException negative;

  private final @Nullable String mass;

  Plausibility(Scan scan, int particles, @Nullable String mass) {
    this.mass = mass;
    this.scan = scan;
    neverPresent.set(0, particles);
  }

  void add(int frame, FrameData data, RowMap order, BitSet absent) {
    neverPresent.and(absent);
    absentAtFirst = last < 0 ? absent.cardinality() : absentAtFirst;
    last = frame;
    List<String> masses =
        mass == null
            ? ArrayLookup.find(data, ArrayNames.MASS, ArrayLookup::isScalar)
            : ArrayLookup.all(
                data, array -> array.name().equals(mass) && ArrayLookup.isScalar(array));
    if (!masses.isEmpty()) {
      findNegative(data, masses.get(0), order, absent);
    }
  }

  private void findNegative(FrameData data, String name, RowMap order, BitSet absent) {
    data.array(name)
        .forEachChunk(
            (chunk, first, count) -> {
              for (int i = 0; i < count && negative == null; i++) {
                if (chunk.getDouble(i) < 0 && !absent.get(order.slot(first + i))) {
                  negative =
                      new InputException(
                          data.fileOf(first + i),
                          "'%s' gives a particle the negative mass %.6g, so the file is damaged or has been misread. If that array is no mass, name the right one with --mass, or pass --mass none"
                              .formatted(name, chunk.getDouble(i)));
                }
              }
            });
  }

  /**
   * Adds to the scan's problems, or to its notes where a late start or a mesh can explain the sign.
   */
  void judge() {
    // On a fixed grid, a field such as m need not be a mass.
    if (negative != null
        && (scan.moves || (scan.first.gridDimensions() == null && scan.series.size() == 1))) {
      scan.problems.add(negative);
    }
    String flag = scan.reader.roles().erosion();
    if (flag == null || neverPresent.isEmpty() || isOurs()) {
      return;
    }
    // Particles that replace a mesh as it fails ride on it, asleep, and many never wake.
    boolean converts =
        absentAtFirst < scan.reader.size()
            && neverPresent.cardinality() < absentAtFirst
            && scan.first.hasShapes();
    boolean late =
        scan.series.number(0) > 0
            || (scan.series.size() == 1 && absentAtFirst < scan.reader.size());
    absentBody(flag)
        .or(this::hiddenMotion)
        .map(what -> "the flag '" + flag + "' masks " + what + " in every frame")
        .ifPresent(
            sign -> {
              if (converts || late) {
                scan.notes.accept(sign + "; check that this is meant");
              } else {
                scan.problems.add(
                    new InputException(
                        scan.first.file(),
                        sign
                            + ", so it has probably been misread. Name the right flag with --erosion, or pass --erosion none"));
              }
            });
  }

  /** A forecast of ours may start after a body has gone. */
  private boolean isOurs() {
    return scan.first.fieldArrays().stream().anyMatch(array -> array.name().equals("predicted"));
  }

  private Optional<String> absentBody(String flag) {
    Bodies bodies = scan.origins.bodies(scan.first, scan.constants.list());
    var seen = new BitSet();
    IntStream.range(0, scan.reader.size())
        .filter(i -> !neverPresent.get(i))
        .forEach(i -> seen.set(bodies.labels()[i]));
    int[] numbers = bodies.numbers();
    return IntStream.range(0, numbers.length)
        .filter(body -> !seen.get(body))
        // Nodes of no element, such as a rigid body's master, get part 0 and are never active.
        .filter(
            body ->
                seen.isEmpty()
                    || !(ErosionFlags.isOfRadioss(flag)
                        && bodies.names().get(body).endsWith("material 0")))
        .mapToObj(body -> "all of body" + numbers[body])
        .findFirst();
  }

  private Optional<String> hiddenMotion() {
    StateReader unmasked = scan.reader.with(scan.reader.roles().withoutErosion());
    ParticleState from = unmasked.read(scan.series, scan.start, List.of());
    ParticleState to = unmasked.read(scan.series, last, List.of());
    int[] moving =
        IntStream.range(0, unmasked.size())
            .filter(i -> !from.absent().get(i) && !to.absent().get(i))
            .filter(
                i ->
                    !Arrays.equals(
                        from.displacement(), 3 * i, 3 * i + 3, to.displacement(), 3 * i, 3 * i + 3))
            .toArray();
    long hidden = IntStream.of(moving).filter(neverPresent::get).count();
    return 2 * hidden > moving.length
        ? Optional.of(hidden + " of the " + moving.length + " particles that move")
        : Optional.empty();
  }
}
