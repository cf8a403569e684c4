package org.onlydense.rom.replay;

import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * What a field did in every frame of the fitted runs, and so does in a model's frames.
 *
 * @param least of each component
 * @param zeros the particles at which it was always zero
 */
public record FieldLimits(float[] least, float[] most, BitSet zeros, boolean neverFalls) {
  /** Finds each field's limits. If one never falls in the sample, that is checked on all frames. */
  public static List<FieldLimits> of(SnapshotStore store, SnapshotStore sample, Progress progress) {
    var rising = new BitSet();
    IntStream.range(0, store.fields().size())
        .filter(f -> store.fields().get(f).role() == Field.Role.OTHER)
        .forEach(rising::set);
    Stream.of(sample, store).distinct().forEach(frames -> dropFalling(frames, rising, progress));
    return IntStream.range(0, store.fields().size())
        .mapToObj(f -> of(store, f, rising.get(f)))
        .toList();
  }

  private static FieldLimits of(SnapshotStore store, int field, boolean neverFalls) {
    float[] least = store.statistics(0, field).lows().clone();
    float[] most = store.statistics(0, field).highs().clone();
    for (int frame = 1; frame < store.frames(); frame++) {
      for (int c = 0; c < least.length; c++) {
        least[c] = Math.min(least[c], store.statistics(frame, field).lows()[c]);
        most[c] = Math.max(most[c], store.statistics(frame, field).highs()[c]);
      }
    }
    return new FieldLimits(least, most, store.zeros(field), neverFalls);
  }

  /** An absent particle keeps its values in a store, so it needs no exception. */
  private static void dropFalling(SnapshotStore store, BitSet fields, Progress progress) {
    List<float[]> before = List.of();
    for (int frame = 0; frame < store.frames() && !fields.isEmpty(); frame++) {
      List<float[]> now = store.read(frame).values();
      boolean follows = frame > 0 && store.run(frame - 1) == store.run(frame);
      for (int f = fields.nextSetBit(0); f >= 0 && follows; f = fields.nextSetBit(f + 1)) {
        fields.set(f, !falls(before.get(f), now.get(f)));
      }
      before = now;
      progress.update("Looking for fields that never fall", (frame + 1.0) / store.frames());
    }
  }

  private static boolean falls(float[] before, float[] now) {
    for (int at = 0; at < now.length; at++) {
      if (now[at] < before[at]) {
        return true;
      }
    }
    return false;
  }

  /** Returns these limits at other points, given the particle that each stands for. */
  FieldLimits at(int[] nearest) {
    return new FieldLimits(least, most, Vectors.select(zeros, nearest), neverFalls);
  }

  /**
   * Returns a prediction of this field that does not fall if the runs' did not, and then stays in
   * their range. Past its frames it is held.
   */
  public DoubleFunction<float[]> continued(double[] times, DoubleFunction<float[]> free) {
    var most = new RunningMaximum(j -> times[j], j -> free.apply(times[j]));
    return neverFalls ? time -> clamp(most.at(Math.min(time, times[times.length - 1]))) : free;
  }

  /** Brings values into the range, in place, and returns them. */
  public float[] clamp(float[] values) {
    for (int c = 0; c < least.length; c++) {
      for (int at = c; at < values.length; at += least.length) {
        if (values[at] < least[c]) {
          values[at] = least[c];
        } else if (values[at] > most[c]) {
          values[at] = most[c];
        }
      }
    }
    return values;
  }

  /** Sets the zeros, in place, and returns the values. */
  public float[] clear(float[] values) {
    return Vectors.clear(values, least.length, zeros);
  }

  void write(Section section) {
    section
        .putArray("least", least)
        .putArray("most", most)
        .putArray("zeros", zeros.toByteArray())
        .put("neverFalls", neverFalls);
  }

  static FieldLimits read(Section section, Field field, int points) {
    var limits =
        new FieldLimits(
            section.array("least", float[].class),
            section.array("most", float[].class),
            BitSet.valueOf(section.array("zeros", byte[].class)),
            section.get("neverFalls", Boolean.class));
    Section.require(
        limits.least.length == field.components()
            && limits.most.length == field.components()
            && limits.zeros.length() <= points,
        "list of limits");
    return limits;
  }

  /** Returns limits that change nothing. */
  static FieldLimits none(Field field) {
    return new FieldLimits(
        Vectors.toFloats(Vectors.filled(field.components(), Double.NEGATIVE_INFINITY)),
        Vectors.toFloats(Vectors.filled(field.components(), Double.POSITIVE_INFINITY)),
        new BitSet(),
        false);
  }
}
