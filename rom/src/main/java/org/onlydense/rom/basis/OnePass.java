package org.onlydense.rom.basis;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;
import org.onlydense.rom.snapshots.FrameBatch;
import org.onlydense.rom.snapshots.Projections;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.Slab;
import org.onlydense.rom.snapshots.SnapshotMatrix;
import org.onlydense.rom.snapshots.Spectrum;

/**
 * Makes a large run's modes, rounds them and measures every error, in one pass over blocks of
 * particles. The sample gives the vectors in time and the coefficients, so no block needs another.
 */
public final class OnePass {
  /**
   * All particles may have this many times the 1 − R² of the sample: on average, and in any frame.
   * A sample of clusters gives the average to within about a tenth.
   */
  private static final double MEAN_EXCESS = 1.15;

  private static final double FRAME_EXCESS = 2;

  /** A difference in 1 − R² that is a twentieth of what rounding may add to a large run. */
  private static final double MEAN_SLACK = 1e-6;

  private static final double FRAME_SLACK = 1e-5;

  /** Floats in a strip of all frames, so that both products find it in the cache. */
  private static final int STRIP_FLOATS = 1 << 19;

  private static final ThreadLocal<Tile> DATA = Tile.perThread();
  private static final ThreadLocal<Tile> MODES = Tile.perThread();

  private final ModeMatrix values;
  private final ModeMatrix sampleModes;
  private final SnapshotMatrix matrix;
  private final FrameBatch frames;
  private final Tile factor;
  private final Projections projections;
  private final byte[][] packed;
  private double[] steps = new double[0];

  /** Prepares for one basis, whose POD is still zeros and will hold the rounded modes. */
  private OnePass(Pod pod, Slab slab, Samples.FrameMoments moments) {
    values = pod.values();
    matrix = pod.snapshots();
    Spectrum spectrum = pod.spectrum();
    sampleModes =
        ModeMatrix.zeros(pod.sample().points().length, values.components(), values.modes());
    double[][] vectors = spectrum.fill(spectrum.matrix(), sampleModes, done -> {});
    frames = slab.batch();
    factor = matrix.factor(frames, vectors, values.modes());
    projections = new Projections(matrix.store(), matrix.fields(), values, moments);
    projections.takeCoefficients(pod.sample().store(), sampleModes);
    packed = new byte[values.blocks()][];
  }

  /**
   * Passes over the run for all its bases together, and returns their PODs made and scored. There
   * are none if the slab's sweep fails.
   */
  public static Optional<List<Pod>> run(
      List<Pod> pods, Slab slab, Samples.FrameMoments moments, Progress progress) {
    String stage = "Making and scoring the modes";
    progress.update(stage, 0);
    List<OnePass> bases = pods.stream().map(pod -> new OnePass(pod, slab, moments)).toList();
    int blocks = pods.get(0).values().blocks();
    for (int block : Rounding.trialBlocks(blocks)) {
      if (!slab.preview(block)) {
        return Optional.empty();
      }
      bases.forEach(basis -> basis.make(block, (offset, data, modes) -> {}));
    }
    for (int g = 0; g < bases.size(); g++) {
      bases.get(g).steps = pods.get(g).rounding().within(bases.get(g).values, null);
    }
    boolean whole =
        slab.sweep(
            (from, to) -> {
              for (OnePass basis : bases) {
                basis.projections.addErrors(basis.frames, from, to, basis::finish);
              }
              progress.update(stage, (double) to / blocks);
            });
    return whole
        ? Optional.of(
            IntStream.range(0, pods.size()).mapToObj(g -> pods.get(g).after(bases.get(g))).toList())
        : Optional.empty();
  }

  /** Tells whether the modes hold all particles about as well as the sample that they came from. */
  boolean generalizesFrom(Samples.Sample sample) {
    int[] frames = matrix.frames();
    Projections sampled = projections.on(sample, frames);
    for (int member = 0; member < matrix.fields().length; member++) {
      double excess = 0;
      for (int j = 0; j < frames.length; j++) {
        double exact = matrix.loss(member, j, projections.score(frames[j], member).mse());
        double expected = matrix.loss(member, j, sampled.score(frames[j], member).mse());
        if (exact > FRAME_EXCESS * expected + FRAME_SLACK) {
          return false;
        }
        excess += (exact - MEAN_EXCESS * expected) / frames.length;
      }
      if (excess > MEAN_SLACK) {
        return false;
      }
    }
    return true;
  }

  /** Makes a block of the modes strip by strip, and shows each strip beside its values. */
  private void make(int block, Projections.Errors then) {
    int length = values.length(block);
    // An odd number of cache lines, so that the rows of a tile do not evict each other.
    int lines = Math.max(5, STRIP_FLOATS / factor.columns() / 16 / values.components()) | 1;
    int width = 16 * lines * values.components();
    float[][] made = values.block(block);
    float[] row = new float[width];
    for (int offset = 0; offset < length; offset += width) {
      int count = Math.min(width, length - offset);
      Tile data = frames.strip(matrix.fields(), values.start(block) + offset, count, DATA.get());
      Tile modes = MODES.get().setProduct(factor, data);
      for (int k = 0; k < made.length; k++) {
        System.arraycopy(modes.get(k, row), 0, made[k], offset, count);
      }
      then.add(offset, data, modes);
    }
    values.setBlock(block, made);
  }

  private void finish(int block, Projections.Errors errors) {
    make(
        block,
        (offset, data, modes) -> {
          float[] row = new float[modes.columns()];
          for (int k = 0; k < steps.length; k++) {
            modes.put(k, RoundedModes.rounded(modes.get(k, row), steps[k]), 0);
          }
          errors.add(offset, data, modes);
        });
    packed[block] = RoundedModes.pack(values, block, steps);
  }

  RoundedModes modes() {
    return RoundedModes.of(steps, values, packed);
  }

  /** Returns the modes, unrounded and orthonormal, on the weighted sample. */
  ModeMatrix sampleModes() {
    return sampleModes;
  }

  Projections projections() {
    return projections;
  }
}
