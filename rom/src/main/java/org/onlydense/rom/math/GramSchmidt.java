package org.onlydense.rom.math;

/**
 * The triangular mixing that makes vectors orthonormal, found from their Gram matrix alone.
 *
 * @param independence the least share of a vector's square that lies outside the span of those
 *     before it
 */
public record GramSchmidt(double[][] mixing, double independence) {
  /** A smaller share than this is the rounding of single-precision products. */
  private static final double NOISE = 1e-5;

  public static GramSchmidt of(double[][] gram) {
    double[][] mixing = Matrices.identity(gram.length);
    double least = 1;
    for (int k = 0; k < mixing.length; k++) {
      for (int j = 0; j < k; j++) {
        Loops.add(mixing[k], -Vectors.dot(mixing[j], gram[k]), mixing[j]);
      }
      double square = Vectors.dot(mixing[k], Vectors.combine(mixing[k], gram));
      // A vector of zeros stays one: a huge factor would overflow single precision.
      double kept = gram[k][k] > 0 ? Math.max(square, NOISE * gram[k][k] + Double.MIN_NORMAL) : 1;
      least = Math.min(least, kept / gram[k][k]);
      mixing[k] = Vectors.times(1 / Math.sqrt(kept), mixing[k]);
    }
    return new GramSchmidt(mixing, least);
  }
}
