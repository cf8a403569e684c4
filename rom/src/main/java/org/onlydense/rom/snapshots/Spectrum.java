package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.network.BlockProducts;
import org.onlydense.rom.network.Device;

/**
 * The leading singular values and right singular vectors of a {@link SnapshotMatrix}, by randomized
 * subspace iteration (Halko, Martinsson and Tropp, 2011). The result is exact when the subspace is
 * as large as the matrix has columns. Time is linear in both particles and frames.
 */
public final class Spectrum {
  private static final int PASSES = 3;
  private static final int BLOCK_FLOATS = 1 << 22;

  /** Below this share of the first, an eigenvalue is the rounding of single-precision data. */
  private static final double NOISE = 1e-12;

  private final SnapshotMatrix matrix;
  private final Device device;
  private final double[] energies;
  private final double[][] vectors;

  private Spectrum(SnapshotMatrix matrix, Device device, double[] energies, double[][] vectors) {
    this.matrix = matrix;
    this.device = device;
    this.energies = energies;
    this.vectors = vectors;
  }

  /** Finds enough of the spectrum for {@code modes} modes, reporting the fraction done. */
  public static Spectrum of(
      SnapshotMatrix matrix,
      int modes,
      long seed,
      Device device,
      java.util.function.DoubleConsumer done) {
    int width = Math.min(matrix.columns(), modes + Math.min(modes, 32) + 32);
    var random = new Random(seed);
    double[][] vectors = new double[matrix.columns()][width];
    for (double[] row : vectors) {
      Arrays.setAll(row, k -> random.nextGaussian());
    }
    double[] energies = new double[width];
    try (var products = new BlockProducts(device)) {
      for (int pass = 0; pass < PASSES; pass++) {
        float[] scaled = scaled(matrix, vectors, width);
        double[][] image = new double[matrix.columns()][width];
        int finished = pass;
        eachBlock(
            matrix,
            (first, count, block) -> {
              float[] part = products.normal(block, count, scaled, width);
              for (int s = 0; s < image.length; s++) {
                for (int k = 0; k < width; k++) {
                  image[s][k] += part[s * width + k] * matrix.scale(s) / matrix.points();
                }
              }
              done.accept((finished + (double) first / matrix.rows()) / PASSES);
            });
        SimpleSVD<SimpleMatrix> svd = new SimpleMatrix(image).svd(true);
        vectors = svd.getU().toArray2();
        energies = svd.getSingularValues();
      }
    }
    return new Spectrum(matrix, device, energies, vectors);
  }

  public static Spectrum read(Section section, SnapshotMatrix matrix, Device device) {
    return new Spectrum(
        matrix, device, section.array("energies", double[].class), section.matrix("vectors"));
  }

  public Section write() {
    return Section.empty().putArray("energies", energies).putMatrix("vectors", vectors);
  }

  /** Returns how many of the modes found stand out from rounding. */
  public int rank() {
    return (int)
        Math.min(
            matrix.rows(), Arrays.stream(energies).filter(e -> e > NOISE * energies[0]).count());
  }

  /** Returns the squared singular values of the leading modes. */
  public double[] energies(int modes) {
    return Arrays.copyOf(energies, modes);
  }

  public double totalEnergy() {
    return IntStream.range(0, matrix.columns()).mapToDouble(matrix::energy).sum();
  }

  /** Returns the squared error that the leading modes leave. */
  public double lostEnergy(int modes) {
    double rest = totalEnergy() - Arrays.stream(energies, 0, modes).sum();
    // A small difference of two large sums is mostly rounding; the next eigenvalues are not.
    return rest > 1e-5 * totalEnergy()
        ? rest
        : Arrays.stream(energies, modes, energies.length).sum();
  }

  /**
   * Returns the fewest modes, up to {@code most}, that leave each field's mean 1 − R² in bounds.
   */
  public int modesFor(double tolerance, int most) {
    double[] lost = new double[matrix.columns() / matrix.frames()];
    for (int s = 0; s < matrix.columns(); s++) {
      lost[s / matrix.frames()] += matrix.energy(s) / matrix.importance(s / matrix.frames());
    }
    int modes = 0;
    while (modes < Math.min(most, rank())
        && (modes == 0 || Arrays.stream(lost).anyMatch(x -> x > tolerance))) {
      for (int s = 0; s < matrix.columns(); s++) {
        int member = s / matrix.frames();
        lost[member] -=
            energies[modes] * Math.pow(vectors[s][modes], 2) / matrix.importance(member);
      }
      modes++;
    }
    return modes;
  }

  /** Returns the leading orthonormal POD modes. This is one more pass over the frames. */
  public ModeMatrix modes(int count) {
    ModeMatrix modes = ModeMatrix.zeros(matrix.points(), matrix.components(), count);
    float[] scaled = scaled(matrix, vectors, count);
    try (var products = new BlockProducts(device)) {
      eachBlock(
          matrix,
          (first, rows, block) ->
              modes.setRows(first, rows, products.forward(block, rows, scaled, count)));
    }
    modes.orthonormalize();
    return modes;
  }

  /** The columns stay unscaled on disk; scaling the small factor instead gives the same product. */
  private static float[] scaled(SnapshotMatrix matrix, double[][] vectors, int width) {
    float[] flat = new float[vectors.length * width];
    for (int i = 0; i < flat.length; i++) {
      flat[i] = (float) (vectors[i / width][i % width] * matrix.scale(i / width));
    }
    return flat;
  }

  private interface BlockAction {
    void accept(int firstRow, int rows, float[] block);
  }

  private static void eachBlock(SnapshotMatrix matrix, BlockAction action) {
    int step = Math.min(matrix.rows(), Math.max(1024, BLOCK_FLOATS / matrix.columns()));
    float[] block = new float[Math.multiplyExact(step, matrix.columns())];
    for (int first = 0; first < matrix.rows(); first += step) {
      int count = Math.min(step, matrix.rows() - first);
      matrix.readRows(first, count, block);
      action.accept(first, count, block);
    }
  }
}
