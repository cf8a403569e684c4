package org.onlydense.io.arrays;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleState;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.Scatter;
import org.onlydense.io.state.StateReader;

/**
 * Masks the few particles whose position is NaN or infinite, fills in the few other such values,
 * and refuses a frame that has many.
 */
public final class NonFinite {
  /** Solvers lose single particles and go on. Beyond this share, the solution itself has failed. */
  private static final double MOST_MASKED = 0.1;

  private final Series series;
  private final StateReader reader;
  private final Consumer<String> notes;

  /** By field, or null for the motion, the frames that need no second look. */
  private final Map<@Nullable String, BitSet> clean = new HashMap<>();

  private final Set<String> noted = new HashSet<>();
  private int firstBad = Integer.MAX_VALUE;

  public NonFinite(Series series, StateReader reader, Consumer<String> notes) {
    this.series = series;
    this.reader = reader;
    this.notes = notes;
  }

  public synchronized boolean found() {
    return firstBad < Integer.MAX_VALUE;
  }

  public void mend(int frame, FrameData data, ParticleState state) {
    int present = reader.size() - state.absent().cardinality();
    BitSet lost = find(frame, data, null, state.displacement(), present);
    StateReader.mask(state, lost);
    for (Map.Entry<String, float[]> field : state.fields().entrySet()) {
      float[] values = field.getValue();
      if (!find(frame, data, field.getKey(), values, present).isEmpty()) {
        state.unfilled().put(field.getKey(), values.clone());
        fill(values, state.absent());
      }
    }
  }

  /** Returns the particles at which a field, or for null the motion, is not finite. */
  private BitSet find(
      int frame, FrameData data, @Nullable String field, float[] values, int present) {
    BitSet bad = isClean(field, frame) ? new BitSet() : particles(values);
    record(frame, data, field, bad, present);
    return bad;
  }

  /** Replaces each bad value by that of the particle before, which is usually near in space too. */
  private void fill(float[] values, BitSet absent) {
    int width = values.length / reader.size();
    for (int c = 0; c < width; c++) {
      int component = c;
      float good =
          (float)
              IntStream.range(0, reader.size())
                  .filter(i -> !absent.get(i))
                  .mapToDouble(i -> values[i * width + component])
                  .filter(Double::isFinite)
                  .findFirst()
                  .orElse(0);
      for (int i = absent.nextClearBit(0); i < reader.size(); i = absent.nextClearBit(i + 1)) {
        good = Float.isFinite(values[i * width + c]) ? values[i * width + c] : good;
        values[i * width + c] = good;
      }
    }
  }

  private String motionName() {
    return Objects.requireNonNullElse(reader.roles().displacement(), "Points");
  }

  /** Tells whether a frame's motion and some fields have been read, and were finite. */
  public boolean areClean(int frame, List<String> fields) {
    return isClean(null, frame) && fields.stream().allMatch(field -> isClean(field, frame));
  }

  private synchronized boolean isClean(@Nullable String field, int frame) {
    return clean.computeIfAbsent(field, key -> new BitSet()).get(frame);
  }

  private BitSet particles(float[] values) {
    var bad = new BitSet();
    int width = values.length / reader.size();
    for (int i = Scatter.firstNonFinite(values); i >= 0 && i < values.length; i++) {
      if (!Float.isFinite(values[i])) {
        bad.set(i / width);
      }
    }
    return bad;
  }

  private synchronized void record(
      int frame, FrameData data, @Nullable String field, BitSet bad, int present) {
    int count = bad.cardinality();
    if (count == 0) {
      clean.computeIfAbsent(field, key -> new BitSet()).set(frame);
      return;
    }
    firstBad = Math.min(firstBad, frame);
    String name = Objects.requireNonNullElse(field, motionName());
    String what =
        "array '%s' is NaN or infinite for %d of %d particles in frame %d, such as %s"
            .formatted(
                name,
                count,
                present,
                series.number(frame),
                reader.matching().describe(bad.nextSetBit(0)));
    // A field with no value at all was not computed for this frame, as a model writes it too.
    boolean blank =
        count == present && field != null && !field.equals(reader.roles().velocityName());
    if (!blank && (count == present || count > Math.max(1, MOST_MASKED * present))) {
      var fault = new InputException(data.file(), what + ": too many to mask" + since(frame));
      throw series.from(frame, fault).adding(advice(frame, name));
    }
    if (noted.add(name)) {
      notes.accept(
          "%s (%s); %s"
              .formatted(
                  what,
                  data.file().getFileName(),
                  field == null
                      ? "such particles are masked like eroded ones"
                      : blank
                          ? "such a frame counts as one without that array"
                          : "such particles keep their motion, and a fit puts a neighbour's value in its place"));
    }
  }

  private String since(int frame) {
    return firstBad == frame
        ? ""
        : ", and the first bad value is in frame %d (%s)"
            .formatted(series.number(firstBad), series.file(firstBad).getFileName());
  }

  private String advice(int frame, String name) {
    String without =
        name.equals(motionName())
            ? "Choose frames without it with --frames"
            : name.equals(reader.roles().velocityName())
                ? "Fit without the velocity with --velocity none"
                : "Leave it out of --fields";
    return series
        .endBefore(frame)
        .map(advice -> advice.replace("before it", "before it diverges"))
        .orElse(without);
  }
}
