package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.Draw;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/** Finds the coefficients of fields on evaluated modes, from all points or from a sample. */
public final class Projector {
  private static final double CUTOFF = 1e-7;

  private final ModeMatrix modes;
  private final Projection method;
  private final int[] points;
  private final double[] weights;
  private final ModeMatrix used;
  private final double[][] gram;
  private final double[][] inverse;

  /** With no {@code points}, all are used with equal weights. */
  private Projector(ModeMatrix modes, Projection method, int[] points, double[] weights) {
    this.modes = modes;
    this.method = method;
    this.points = points;
    this.weights = weights;
    this.used = points.length == 0 ? modes : modes.select(points);
    this.gram = points.length == 0 ? modes.inner(modes) : gram(IntStream.range(0, points.length));
    this.inverse = Matrices.pseudoInverse(gram, CUTOFF);
  }

  /** Returns a projector that uses every point. */
  public static Projector of(ModeMatrix modes, Projection method) {
    return new Projector(modes, method, new int[0], new double[0]);
  }

  /**
   * Returns a projector that reads {@code count} points. They are drawn by their leverage Σ|φ_k|²,
   * so a local impact is not missed, and weighted by their inverse chance, so sums stay unbiased.
   */
  public static Projector sampled(ModeMatrix modes, Projection method, int count, long seed) {
    if (count >= modes.points()) {
      return of(modes, method);
    }
    if ((long) count * modes.components() < modes.modes()) {
      throw new DataException(
          count + " points cannot determine " + modes.modes() + " coefficients");
    }
    double[] equal = Vectors.filled(modes.modes(), 1.0 / modes.modes());
    Draw draw =
        Draw.of(
            Arrays.stream(modes.pointEnergy(equal)).map(e -> 0.2 + e).toArray(),
            count,
            new SplittableRandom(seed));
    double[] weights =
        Arrays.stream(draw.chances()).map(chance -> 1 / chance / modes.points()).toArray();
    return new Projector(modes, method, draw.points(), weights);
  }

  public ModeMatrix modes() {
    return modes;
  }

  /** Returns the coefficients of a field, ignoring its values at absent points. */
  public double[] project(float[] field, BitSet absent) {
    BitSet missing = points.length == 0 ? absent : Vectors.select(absent, points);
    float[] values =
        points.length > 0 ? weighted(field) : missing.isEmpty() ? field : field.clone();
    double[] products = used.inner(Vectors.clear(values, modes.components(), missing));
    if (method == Projection.INNER_PRODUCT) {
      return products;
    }
    if (missing.isEmpty()) {
      return Vectors.combine(products, inverse);
    }
    double[][] remaining = gram(missing.stream());
    Arrays.setAll(remaining, k -> Vectors.plus(gram[k], -1, remaining[k]));
    // A mode that lives only on absent points cancels to rounding noise, hence the higher cutoff.
    return Vectors.combine(products, Matrices.pseudoInverse(remaining, 100 * CUTOFF));
  }

  private double weight(int member) {
    return points.length == 0 ? 1.0 / used.points() : weights[member];
  }

  private float[] weighted(float[] field) {
    float[] values = Vectors.select(field, modes.components(), points);
    for (int row = 0; row < values.length; row++) {
      values[row] *= (float) (weights[row / modes.components()] * points.length);
    }
    return values;
  }

  private double[][] gram(IntStream members) {
    int[] chosen = members.toArray();
    ModeMatrix part = used.select(chosen);
    double[] factors = new double[chosen.length];
    Arrays.setAll(factors, i -> Math.sqrt(chosen.length * weight(chosen[i])));
    part.scalePoints(Vectors.toFloats(factors));
    return part.inner(part);
  }
}
