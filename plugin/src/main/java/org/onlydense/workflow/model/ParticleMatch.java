package org.onlydense.workflow.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Score;

/**
 * Where a run's particles are among a model's. Commands and ParaView share these limits.
 *
 * @param places the model's particle for each of the run's, or -1 if it has none
 * @param count the number of the model's particles
 */
public record ParticleMatch(int[] places, int count) {
  /** How far another seed moves a particle from its place, in particle spacings. */
  public static final double JITTER = 0.25;

  /** Another sampling of the same body leaves at most this share of its particles outside it. */
  public static final double MOST_OUTSIDE = 0.02;

  /** With the wrong particles paired, the basis explains next to nothing of their offsets. */
  private static final double MOST_UNEXPLAINED = 0.5;

  /** Returns a frame of the run in the model's order; the places left over are absent. */
  public Snapshot reorder(Snapshot frame, List<Field> fields) {
    int[] known = IntStream.range(0, places.length).filter(i -> places[i] >= 0).toArray();
    var absent = new BitSet();
    absent.set(0, count);
    Arrays.stream(known).forEach(i -> absent.set(places[i], frame.absent().get(i)));
    List<float[]> values = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      int width = fields.get(f).components();
      float[] own = frame.values().get(f);
      float[] moved = new float[count * width];
      for (int i : known) {
        System.arraycopy(own, i * width, moved, places[i] * width, width);
      }
      values.add(moved);
    }
    return new Snapshot(values, absent);
  }

  /** Tells whether a displacement's projection onto the basis is near enough to confirm a match. */
  public static boolean explains(float[] projected, float[] truth, BitSet absent) {
    double size = Score.of(truth, new float[truth.length], 3, absent).mse();
    return Score.of(truth, projected, 3, absent).mse() <= MOST_UNEXPLAINED * size;
  }

  /** Tells whether offsets from a body's particles are no more than another seed would give. */
  public static boolean isJitter(Body body, float[] offsets) {
    double largest =
        Arrays.stream(Vectors.toDoubles(Vectors.lengths(offsets, 3))).max().orElseThrow();
    return largest == 0 || largest < JITTER * body.spacing();
  }
}
