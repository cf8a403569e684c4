package org.onlydense.rom.forecast.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.SnapshotMatrix;

/** The POD of a few dozen frames of a few thousand particles, by the method of snapshots. */
final class SamplePod {
  /** Enough frames to give 32 modes, and few enough for all their inner products to be cheap. */
  private static final int FRAMES = 48;

  /** Below this share of the first, an eigenvalue is the rounding of single-precision data. */
  private static final double NOISE = 1e-11;

  private SamplePod() {}

  /**
   * Returns the modes of each field from the first frames of a run. A field that is zero in all of
   * them gets one mode of zeros.
   */
  static List<ModeMatrix> of(List<Field> fields, Frames frames, int count, int[] modes) {
    List<ModeMatrix> byField = new ArrayList<>();
    for (int[] group : Fields.of(fields).groups()) {
      List<float[]> columns = new ArrayList<>();
      List<Double> scales = new ArrayList<>();
      for (int field : group) {
        List<float[]> read =
            Arrays.stream(Vectors.spread(0, count, FRAMES))
                .mapToObj(j -> frames.read(j, field))
                .toList();
        double[] squares = read.stream().mapToDouble(c -> Vectors.dot(c, c)).toArray();
        // Frames are weighted as in the model's own POD, unless they are all but zero.
        double least = 1e-4 * Arrays.stream(squares).average().orElseThrow();
        boolean moves = fields.get(field).role() == Field.Role.DISPLACEMENT;
        double weight = moves ? Math.sqrt(SnapshotMatrix.DISPLACEMENT_WEIGHT) : 1;
        Arrays.stream(squares).forEach(s -> scales.add(s > 0 ? weight / Math.sqrt(s + least) : 0));
        columns.addAll(read);
      }
      ModeMatrix pod = modes(columns, scales, fields.get(group[0]).components(), modes[group[0]]);
      byField.addAll(Collections.nCopies(group.length, pod));
    }
    return byField;
  }

  private static ModeMatrix modes(List<float[]> columns, List<Double> scales, int width, int most) {
    double[][] gram =
        Matrices.symmetric(
            columns.size(),
            (a, b) -> scales.get(a) * scales.get(b) * Vectors.dot(columns.get(a), columns.get(b)));
    Matrices.Eigen eigen = Matrices.eigen(gram);
    double[] energies = eigen.values();
    int rank =
        (int) Arrays.stream(energies).limit(most).filter(e -> e > NOISE * energies[0]).count();
    int rows = columns.get(0).length;
    ModeMatrix modes = ModeMatrix.zeros(rows / width, width, Math.max(1, rank));
    for (int k = 0; k < rank; k++) {
      float[] mode = new float[rows];
      for (int a = 0; a < gram.length; a++) {
        double weight = eigen.vectors()[k][a] * scales.get(a) / Math.sqrt(energies[k]);
        Loops.add(mode, weight, columns.get(a));
      }
      modes.addToColumn(k, mode);
    }
    if (rank > 0) {
      modes.orthonormalize();
    }
    return modes;
  }
}
