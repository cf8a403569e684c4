package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.PackedColumns;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.math.Lanes;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * Chooses the step to which each stored mode is rounded. Steps are inversely proportional to the
 * singular values, which spends the bytes where they lower the error most.
 *
 * @param steps those that accuracy asks for
 * @param negligible coarser ones whose error is still too small to matter, for modes that take over
 *     {@code largeBytes}
 */
public record Rounding(
    double[] steps, double[] negligible, double largeBytes, Allowance allowance) {
  /** How far the steps give way to the size of the file. */
  public enum Allowance {
    COMPACT(1, 16e6),
    /** For modes that are asked for as the exact reference. */
    REFERENCE(4, 22e6),
    /** For steps that come from an error bound. */
    UNLIMITED(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    private final double budgets;

    /** Beyond this size, steps are coarsened for as long as that adds a negligible 1 − R². */
    private final double largeBytes;

    Allowance(double budgets, double largeBytes) {
      this.budgets = budgets;
      this.largeBytes = largeBytes;
    }
  }

  /** Rounding may add this share to the error of POD, within fixed limits on the 1 − R² added. */
  private static final double EXTRA_SHARE = 0.01;

  private static final double EXTRA_MOST = 2e-4;

  /** About the rounding of single precision. */
  private static final double EXTRA_LEAST = 1e-15;

  /** The file's budget for each value of a mode. Few modes or a small body get the floors below. */
  private static final double BYTES_PER_ENTRY = 0.4;

  private static final int LEAST_MODES_PAID = 32;
  private static final double LEAST_BYTES_PER_MODE = 64_000;

  private static final double EXTRA_NEGLIGIBLE = 2e-5;

  /** Blocks that are packed on trial. */
  private static final int TRIAL_BLOCKS = 12;

  /** Returns steps that add little to the error that POD with these energies leaves. */
  public static Rounding forAccuracy(
      double[] energies, double lost, int components, Allowance allowance) {
    double extra = Math.max(EXTRA_LEAST, Math.min(EXTRA_MOST, EXTRA_SHARE * lost));
    return new Rounding(
        steps(energies, extra, components),
        steps(energies, Math.max(extra, EXTRA_NEGLIGIBLE), components),
        allowance.largeBytes,
        allowance);
  }

  /**
   * Returns a rounding that gives way until the modes take so many bytes, as long as it adds no
   * more than {@code extra} to the mean 1 − R².
   */
  public Rounding fitting(double bytes, double extra, double[] energies, int components) {
    double[] coarse = steps(energies, extra, components);
    Arrays.setAll(coarse, k -> Math.max(coarse[k], negligible[k]));
    return bytes < largeBytes ? new Rounding(steps, coarse, bytes, allowance) : this;
  }

  boolean guaranteed() {
    return allowance == Allowance.UNLIMITED;
  }

  private static double[] steps(double[] energies, double extra, int components) {
    double allowed = extra / energies.length;
    // Errors that are uniform in a step have a twelfth of its square. The floor on the energy
    // keeps the shape of even the weakest mode, or the modes could become dependent.
    return Arrays.stream(energies)
        .map(e -> Math.sqrt(12 * allowed / components / Math.max(e, 100 * allowed)))
        .toArray();
  }

  /**
   * Returns the steps for the differences between two matrices, made coarser if the file would be
   * too large.
   */
  double[] within(ModeMatrix target, @Nullable ModeMatrix base) {
    double room =
        allowance.budgets
            * Math.max(LEAST_MODES_PAID, steps.length)
            * Math.max(LEAST_BYTES_PER_MODE, BYTES_PER_ENTRY * target.rows());
    // No mode loses more than a hundredth of its energy.
    double[] coarsest =
        Arrays.stream(steps)
            .map(step -> Math.max(step, Math.sqrt(0.12 / target.components())))
            .toArray();
    return coarsen(
        coarsen(steps, negligible, largeBytes, target, base), coarsest, room, target, base);
  }

  /** Returns the only blocks that choosing the steps looks at. */
  static int[] trialBlocks(int blocks) {
    return Vectors.spread(0, blocks, TRIAL_BLOCKS);
  }

  private static double[] coarsen(
      double[] start, double[] limit, double room, ModeMatrix target, @Nullable ModeMatrix base) {
    double values = (double) start.length * target.rows();
    double[] chosen = start;
    while (Float.BYTES * values > room && !Arrays.equals(chosen, limit)) {
      double bytes = bytes(target, base, chosen);
      if (bytes <= room) {
        break;
      }
      // Doubling the steps saves at most a bit of each value.
      double factor = Math.max(1.2, Math.pow(2, Byte.SIZE * (bytes - room) / values));
      double[] last = chosen;
      chosen =
          IntStream.range(0, last.length)
              .mapToDouble(k -> Math.min(limit[k], factor * last[k]))
              .toArray();
    }
    return chosen;
  }

  /**
   * Returns for each mode 1 if its difference from {@code base} packs smaller than the mode itself,
   * else 0.
   */
  double[] helps(ModeMatrix target, ModeMatrix base) {
    int[] blocks = trialBlocks(target.blocks());
    double[] saved =
        Lanes.sum(
            blocks.length,
            1,
            steps.length,
            (j, sum) -> {
              long[][] alone = round(target, null, blocks[j], steps);
              long[][] rest = round(target, base, blocks[j], steps);
              for (int k = 0; k < steps.length; k++) {
                sum[0][k] +=
                    PackedColumns.pack(new long[][] {alone[k]}, target.components()).length
                        - PackedColumns.pack(new long[][] {rest[k]}, target.components()).length;
              }
            })[0];
    return Arrays.stream(saved).map(bytes -> bytes >= 0 ? 1 : 0).toArray();
  }

  /** Returns a block of target − base in whole steps; no base stands for zeros. */
  private static long[][] round(
      ModeMatrix target, @Nullable ModeMatrix base, int block, double[] steps) {
    float[][] known =
        base == null ? new float[steps.length][target.length(block)] : base.block(block);
    return RoundedModes.round(target.block(block), known, steps);
  }

  /** Estimates the packed size from a few blocks. */
  private static double bytes(ModeMatrix target, @Nullable ModeMatrix base, double[] trial) {
    int[] blocks = trialBlocks(target.blocks());
    long packed =
        Arrays.stream(blocks)
            .parallel()
            .mapToLong(
                b -> PackedColumns.pack(round(target, base, b, trial), target.components()).length)
            .sum();
    return (double) packed * target.rows() / Arrays.stream(blocks).mapToLong(target::length).sum();
  }
}
