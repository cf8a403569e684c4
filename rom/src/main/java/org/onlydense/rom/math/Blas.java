package org.onlydense.rom.math;

import java.util.Optional;
import org.bytedeco.openblas.global.openblas_nolapack;

/** OpenBLAS's matrix product, with plain loops where its native library does not load. */
public final class Blas {
  /** Below this many multiplications, loading the library would take longer than the product. */
  private static final long SMALL = 1 << 12;

  private Blas() {}

  /** Loads the library at its first use. */
  private static final class Library {
    static final Optional<String> FAULT = load();

    private static Optional<String> load() {
      try {
        NativeCache.prepare();
        // Callers work on one block for each core, and threads within threads would only compete.
        openblas_nolapack.blas_set_num_threads(1);
        return Optional.empty();
      } catch (LinkageError e) {
        return Optional.of(NativeCache.explain("OpenBLAS", "2.29", e));
      }
    }
  }

  /** Returns why plain loops stand in for the library, if they do. */
  public static Optional<String> fault() {
    return Library.FAULT;
  }

  /** Sets c to {@code factor} × a × b + {@code keep} × c, with b transposed if asked. */
  static void multiply(float factor, Tile a, Tile b, boolean flipB, float keep, Tile c) {
    int depth = a.columns();
    if ((long) depth * c.rows() * c.columns() < SMALL || fault().isPresent()) {
      plain(factor, a, b, flipB, keep, c);
      return;
    }
    openblas_nolapack.cblas_sgemm(
        openblas_nolapack.CblasRowMajor,
        layout(false),
        layout(flipB),
        c.rows(),
        c.columns(),
        depth,
        factor,
        a.floats(),
        a.columns(),
        b.floats(),
        b.columns(),
        keep,
        c.floats(),
        c.columns());
  }

  private static int layout(boolean flip) {
    return flip ? openblas_nolapack.CblasTrans : openblas_nolapack.CblasNoTrans;
  }

  static void plain(float factor, Tile a, Tile b, boolean flipB, float keep, Tile c) {
    float[][] left = a.toArrays(false);
    float[][] right = b.toArrays(flipB);
    for (int i = 0; i < c.rows(); i++) {
      float[] sum = new float[c.columns()];
      if (keep != 0) {
        sum = Vectors.times(keep, c.get(i, sum));
      }
      Loops.combine(sum, right, Vectors.times(factor, Vectors.toDoubles(left[i])));
      c.put(i, sum, 0);
    }
  }
}
