package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * The proper orthogonal decomposition (POD) of a {@link SnapshotMatrix}: each mode's energy, and
 * its vector in time.
 */
public record Spectrum(SnapshotMatrix matrix, double[] energies, double[][] vectors) {
  /** Below this share of the first, an eigenvalue is the rounding of single-precision data. */
  private static final double NOISE = 1e-12;

  private static final int PASSES = 3;

  /**
   * Finds enough of the spectrum for {@code modes} modes, reporting the fraction done. The matrix's
   * store must hold a copy.
   */
  public static Spectrum of(SnapshotMatrix matrix, int modes, long seed, DoubleConsumer done) {
    // The spare vectors make up for few passes where the spectrum is flat.
    int width = Math.min(matrix.columns(), modes + Math.min(modes, 32) + 32);
    RandomizedSvd svd =
        RandomizedSvd.of(
            matrix.unscaledRows(), matrix.rows(), matrix.scales(), width, PASSES, seed, done);
    return new Spectrum(
        matrix, Vectors.times(1.0 / matrix.points(), svd.energies()), svd.vectors());
  }

  /**
   * Returns the spectrum of some of these frames, for up to so many modes. One pass does, as it
   * starts from this one's vectors.
   */
  public Spectrum without(SnapshotMatrix fewer, int modes) {
    int width = Math.min(fewer.columns(), Math.min(energies.length, modes + 32));
    int[] frames = fewer.frames();
    double[][] start = new double[fewer.columns()][];
    for (int s = 0; s < start.length; s++) {
      int frame = Arrays.binarySearch(matrix.frames(), frames[s % frames.length]);
      start[s] = Arrays.copyOf(vectors[s / frames.length * matrix.frames().length + frame], width);
    }
    RandomizedSvd svd =
        RandomizedSvd.from(
            width == start.length ? Matrices.identity(width) : start,
            fewer.unscaledRows(),
            fewer.rows(),
            fewer.scales(),
            1,
            done -> {});
    return new Spectrum(fewer, Vectors.times(1.0 / fewer.points(), svd.energies()), svd.vectors());
  }

  public static Spectrum read(Section section, SnapshotMatrix matrix) {
    return new Spectrum(
        matrix, section.array("energies", double[].class), section.matrix("vectors"));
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

  /**
   * Returns the leading modes' energies, summed over frames, if each field is multiplied by a
   * factor in place of its scaling.
   */
  public double[] energies(int modes, double[] factors) {
    double[] sums = new double[modes];
    for (int s = 0; s < vectors.length; s++) {
      double factor =
          matrix.scales()[s] > 0 ? factors[s / matrix.frames().length] / matrix.scales()[s] : 0;
      for (int k = 0; k < modes; k++) {
        sums[k] += energies[k] * Math.pow(factor * vectors[s][k], 2);
      }
    }
    return sums;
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
    double[] lost = new double[matrix.columns() / matrix.frames().length];
    for (int s = 0; s < matrix.columns(); s++) {
      lost[s / matrix.frames().length] +=
          matrix.energy(s) / matrix.importance(s / matrix.frames().length);
    }
    int modes = 0;
    while (modes < Math.min(most, rank())
        && (modes == 0 || Arrays.stream(lost).anyMatch(x -> x > tolerance))) {
      for (int s = 0; s < matrix.columns(); s++) {
        int member = s / matrix.frames().length;
        lost[member] -=
            energies[modes] * Math.pow(vectors[s][modes], 2) / matrix.importance(member);
      }
      modes++;
    }
    return modes;
  }

  /**
   * Returns the fewest modes that leave no frame of any field a 1 − R² above a limit, or else the
   * rank.
   */
  public int modesForWorst(double limit) {
    int frames = matrix.frames().length;
    int rank = rank();
    int modes = 1;
    for (int s = 0; s < matrix.columns(); s++) {
      double excess = matrix.energy(s) - limit * matrix.importance(s / frames) / frames;
      int needed = 0;
      for (; needed < rank && excess > 0; needed++) {
        excess -= energies[needed] * vectors[s][needed] * vectors[s][needed];
      }
      modes = Math.max(modes, needed);
    }
    return modes;
  }

  /** Returns the leading orthonormal POD modes. This is one more pass over the frames. */
  public ModeMatrix modes(int count) {
    ModeMatrix modes = ModeMatrix.zeros(matrix.points(), matrix.components(), count);
    fill(matrix, modes, done -> {});
    return modes;
  }

  /**
   * Fills a matrix of zeros with the modes at all particles of {@code whole}, and returns the
   * combinations of the columns that give them. The spectrum itself may come from a sample.
   */
  public double[][] fill(SnapshotMatrix whole, ModeMatrix zeros, DoubleConsumer done) {
    int[] frames = {0};
    whole
        .store()
        .eachBatch(
            whole.frames(),
            batch -> {
              whole.addProduct(batch, vectors, zeros);
              frames[0] += batch.frames().length;
              done.accept((double) frames[0] / whole.frames().length);
            });
    double[][] mixing = zeros.orthonormalize();
    return Arrays.stream(vectors)
        .map(row -> Matrices.multiply(mixing, Arrays.copyOf(row, mixing.length)))
        .toArray(double[][]::new);
  }
}
