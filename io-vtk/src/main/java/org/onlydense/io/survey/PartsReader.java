package org.onlydense.io.survey;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.FrameParts;
import org.onlydense.io.InputException;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.state.Scatter;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/** Reads a frame by ranges of particles. One that has not been read whole is checked so too. */
final class PartsReader implements FrameParts {
  private final Scan scan;
  private final int frame;
  private final FrameData data;
  private final BiConsumer<int[], List<float[]>> values;
  private final boolean known;

  private PartsReader(
      Scan scan,
      int frame,
      FrameData data,
      BiConsumer<int[], List<float[]>> values,
      boolean known) {
    this.scan = scan;
    this.frame = frame;
    this.data = data;
    this.values = values;
    this.known = known;
  }

  /**
   * Returns a reader, unless the frame must be read whole.
   *
   * @param known whether it has been read whole, and had all particles in order with finite values
   */
  static Optional<FrameParts> of(
      Scan scan,
      int frame,
      FrameData data,
      List<String> fields,
      Map<String, double[]> offsets,
      boolean known) {
    if (!known && !isCheckable(scan, data, fields)) {
      return Optional.empty();
    }
    scan.stock.add(frame, data);
    return scan.reader
        .parts(data, scan.moves, fields, offsets)
        .map(values -> new PartsReader(scan, frame, data, values, known));
  }

  /** Whoever reads the parts sees to NaN, so they must hold all of the motion. */
  private static boolean isCheckable(Scan scan, FrameData data, List<String> fields) {
    StateReader reader = scan.reader;
    return scan.moves
        && velocity(scan).stream().allMatch(fields::contains)
        && scan.problems.isEmpty()
        && !scan.nonFinite.found()
        && data.size() == reader.size()
        && reader.roster().births().length == 0
        && !reader.matching().isQualified()
        && !reader.roles().mayHide(data)
        && scan.constants.watched(data).allMatch(LazyArray::isSeekable);
  }

  private static List<String> velocity(Scan scan) {
    return Stream.ofNullable(scan.reader.roles().velocityName()).toList();
  }

  @Override
  public void read(int[] ranges, List<float[]> into) {
    values.accept(ranges, into);
  }

  @Override
  public boolean confirms(int from, int to) {
    try {
      return (known || scan.constants.holdIn(data, from, to)) && (to < data.size() || follows());
    } catch (InputException namedOnReadingWhole) {
      return false;
    }
  }

  private boolean follows() {
    scan.continuity.checkPresence(frame, new BitSet());
    if (scan.continuity.isJudged(frame)) {
      return true;
    }
    int[] slots = scan.tracers;
    List<float[]> motion =
        Stream.generate(() -> new float[3 * slots.length])
            .limit(1 + velocity(scan).size())
            .toList();
    var tracers = scan.reader.parts(data, true, velocity(scan), Map.of());
    if (tracers.isEmpty()) {
      return false;
    }
    tracers.get().accept(ranges(slots), motion);
    if (motion.stream().anyMatch(field -> Scatter.firstNonFinite(field) >= 0)) {
      return false;
    }
    float[] velocity = motion.size() > 1 ? motion.get(1) : null;
    scan.continuity.checkMotion(
        Tracers.of(frame, slots, scan.reader.reference(), motion.get(0), velocity));
    return true;
  }

  /** Returns the start and the end of each run of successive numbers. */
  private static int[] ranges(int[] slots) {
    var ranges = IntStream.builder().add(slots[0]);
    for (int i = 1; i < slots.length; i++) {
      if (slots[i] != slots[i - 1] + 1) {
        ranges.add(slots[i - 1] + 1).add(slots[i]);
      }
    }
    return ranges.add(slots[slots.length - 1] + 1).build().toArray();
  }
}
