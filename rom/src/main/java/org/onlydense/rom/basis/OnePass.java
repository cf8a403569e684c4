package org.onlydense.rom.basis;

import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;
import org.onlydense.rom.snapshots.FrameBatch;
import org.onlydense.rom.snapshots.Projections;
import org.onlydense.rom.snapshots.Slab;
import org.onlydense.rom.snapshots.SnapshotMatrix;
import org.onlydense.rom.snapshots.Spectrum;

/**
 * Makes a large run's modes, rounds them and measures every error, in one pass over blocks of
 * particles. The sample gives the vectors in time and the coefficients, so no block needs another.
 */
public final class OnePass {
  private static final ThreadLocal<Tile> SUM = Tile.perThread();

  private final ModeMatrix values;
  private final ModeMatrix sampleModes;
  private final SnapshotMatrix matrix;
  private final List<FrameBatch> training;
  private final List<Tile> factors;
  private final List<FrameBatch> all;
  private final Projections projections;
  private final byte[][] packed;
  private double[] steps = new double[0];

  /** Prepares for one basis, whose {@code pod} is still zeros and will hold the rounded modes. */
  OnePass(BasisFitter fitter, Slab slab) {
    values = fitter.pod();
    matrix = fitter.snapshots();
    Spectrum spectrum = fitter.spectrum();
    sampleModes =
        ModeMatrix.zeros(fitter.sample().points().length, values.components(), values.modes());
    double[][] vectors = spectrum.fill(spectrum.matrix(), sampleModes, done -> {});
    training = slab.batches(matrix.frameNumbers());
    factors =
        training.stream().map(batch -> matrix.factor(batch, vectors, values.modes())).toList();
    projections = new Projections(matrix.store(), matrix.fields(), values);
    projections.takeCoefficients(fitter.sample().store(), sampleModes);
    all = slab.batches(IntStream.range(0, matrix.store().frames()).toArray());
    packed = new byte[values.blocks()][];
  }

  /** Passes over the run for all its bases together. The lists have an entry for each. */
  public static List<OnePass> run(
      List<BasisFitter> fitters,
      List<Rounding> roundings,
      BasisKind kind,
      Slab slab,
      Progress progress) {
    String stage = "Making and scoring the modes";
    progress.update(stage, 0);
    List<OnePass> bases = fitters.stream().map(fitter -> new OnePass(fitter, slab)).toList();
    int blocks = fitters.get(0).pod().blocks();
    for (int block : Rounding.trialBlocks(blocks)) {
      slab.read(block, block + 1);
      bases.forEach(basis -> basis.make(block));
    }
    for (int g = 0; g < bases.size(); g++) {
      bases.get(g).steps = roundings.get(g).within(bases.get(g).values, null, kind);
    }
    for (int from = 0; from < blocks; from += slab.mostBlocks()) {
      int to = Math.min(blocks, from + slab.mostBlocks());
      slab.read(from, to);
      for (OnePass basis : bases) {
        basis.projections.addErrors(basis.all, from, to, basis::finish);
      }
      progress.update(stage, (double) to / blocks);
    }
    slab.release();
    return bases;
  }

  private void make(int block) {
    Tile sum = SUM.get().shape(values.modes(), values.length(block));
    for (int b = 0; b < training.size(); b++) {
      Tile data = matrix.block(training.get(b), values, block);
      if (b == 0) {
        sum.setProduct(factors.get(b), data);
      } else {
        sum.addProduct(1, factors.get(b), data);
      }
    }
    values.setBlock(block, sum);
  }

  private void finish(int block) {
    make(block);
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
