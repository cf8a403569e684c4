package org.onlydense.rom.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.snapshots.FieldStatistics;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * The range that a field cannot leave, as far as the run shows one.
 *
 * @param least null if the field has no lower bound
 */
record FieldRange(int field, @Nullable Double least, @Nullable Double most) {
  /** Fields of these names end at 1, even in a run in which they have not yet got there. */
  private static final Pattern FRACTION =
      Pattern.compile("(?i).*(damage|dmg|fraction|porosity|saturation).*");

  /** Finds the range of each field that is not the motion. */
  static List<FieldRange> of(SnapshotStore store) {
    List<FieldRange> all = new ArrayList<>();
    for (int f = 0; f < store.fields().size(); f++) {
      if (store.fields().get(f).role() == Field.Role.OTHER) {
        all.add(of(store, f));
      }
    }
    return all;
  }

  private static FieldRange of(SnapshotStore store, int field) {
    List<FieldStatistics> frames =
        IntStream.range(0, store.frames()).mapToObj(j -> store.statistics(j, field)).toList();
    double[] lows = frames.stream().mapToDouble(frame -> -frame.least()).toArray();
    double[] highs = frames.stream().mapToDouble(FieldStatistics::greatest).toArray();
    Double least = ceiling(lows);
    Double most = ceiling(highs);
    boolean fraction =
        FRACTION.matcher(store.fields().get(field).name()).matches()
            && Arrays.stream(lows).allMatch(low -> low <= 0)
            && Arrays.stream(highs).allMatch(high -> high <= 1);
    if (fraction) {
      return new FieldRange(field, least == null ? 0 : 0 - least, most == null ? 1 : most);
    }
    return new FieldRange(field, least == null ? null : 0 - least, most);
  }

  /**
   * Returns the greatest value so far, unless the run was still raising it frame by frame as it
   * ended.
   */
  private static @Nullable Double ceiling(double[] highs) {
    double most = Arrays.stream(highs).max().orElseThrow();
    int last = highs.length - 1;
    boolean rises = highs[last] == most && highs[last - 1] < most && most != 0 && most != 1;
    return Double.isFinite(most) && !rises ? most : null;
  }

  /** Returns the bounds that hold in any run: those at 0 and 1, and not one run's background. */
  FieldRange universal() {
    return new FieldRange(field, universal(least), universal(most));
  }

  private static @Nullable Double universal(@Nullable Double bound) {
    return bound != null && (bound == 0 || bound == 1) ? bound : null;
  }

  void clamp(float[] values) {
    float low = least == null ? Float.NEGATIVE_INFINITY : least.floatValue();
    float high = most == null ? Float.POSITIVE_INFINITY : most.floatValue();
    for (int at = 0; at < values.length; at++) {
      values[at] = Math.max(low, Math.min(high, values[at]));
    }
  }
}
