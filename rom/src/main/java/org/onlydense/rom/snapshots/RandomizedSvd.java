package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleConsumer;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.onlydense.rom.math.Lanes;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Tile;

/**
 * The leading squared singular values and right singular vectors of a tall matrix, by randomized
 * subspace iteration (Halko, Martinsson and Tropp, 2011). The result is exact when the subspace is
 * as large as the matrix has columns. Time is linear in both rows and columns.
 *
 * @param vectors a row for each column of the matrix
 */
public record RandomizedSvd(double[] energies, double[][] vectors) {

  /** Floats in a tile of rows, so that both products find it in the cache. */
  private static final int TILE_FLOATS = 1 << 20;

  private static final ThreadLocal<Tile> DATA = Tile.perThread();
  private static final ThreadLocal<Tile> FORWARD = Tile.perThread();
  private static final ThreadLocal<Tile> BACK = Tile.perThread();

  /** A matrix that serves its rows in blocks. */
  public interface Rows {
    /**
     * Fills a tile, which has a row for each column of the matrix, from the row {@code first} on.
     */
    void read(int first, Tile into);
  }

  /** Decomposes the matrix whose columns are those of {@code matrix} times {@code scales}. */
  public static RandomizedSvd of(
      Rows matrix,
      int rows,
      double[] scales,
      int width,
      int passes,
      long seed,
      DoubleConsumer done) {
    var random = new Random(seed);
    double[][] start = new double[scales.length][width];
    for (double[] row : start) {
      Arrays.setAll(row, k -> random.nextGaussian());
    }
    return from(start, matrix, rows, scales, passes, done);
  }

  /** Iterates from a guess of the vectors. */
  static RandomizedSvd from(
      double[][] start, Rows matrix, int rows, double[] scales, int passes, DoubleConsumer done) {
    int width = start[0].length;
    var result = new RandomizedSvd(new double[width], start);
    int step = Math.max(256, Math.min(4096, TILE_FLOATS / scales.length));
    for (int pass = 0; pass < passes; pass++) {
      // Scaling the small factor gives the same product as scaling the data.
      Tile factor = new Tile().set(Matrices.transpose(Matrices.scaleRows(scales, result.vectors)));
      double[][] image =
          Lanes.sum(
              (rows + step - 1) / step,
              scales.length,
              width,
              (b, sum) -> {
                Tile data = DATA.get().shape(scales.length, Math.min(step, rows - b * step));
                matrix.read(b * step, data);
                BACK.get().setInner(data, FORWARD.get().setProduct(factor, data)).addTo(sum, 1);
              });
      SimpleSVD<SimpleMatrix> svd = new SimpleMatrix(Matrices.scaleRows(scales, image)).svd(true);
      result = new RandomizedSvd(svd.getSingularValues(), svd.getU().toArray2());
      done.accept((pass + 1.0) / passes);
    }
    return result;
  }
}
