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

  /** Prepares for one basis, whose POD is still zeros and will hold the rounded modes. */
  private OnePass(Pod pod, Slab slab) {
    values = pod.values();
    matrix = pod.snapshots();
    Spectrum spectrum = pod.spectrum();
    sampleModes =
        ModeMatrix.zeros(pod.sample().points().length, values.components(), values.modes());
    double[][] vectors = spectrum.fill(spectrum.matrix(), sampleModes, done -> {});
    training = slab.batches(matrix.frames());
    factors =
        training.stream().map(batch -> matrix.factor(batch, vectors, values.modes())).toList();
    projections = new Projections(matrix.store(), matrix.fields(), values);
    projections.takeCoefficients(pod.sample().store(), sampleModes);
    all = slab.batches(IntStream.range(0, matrix.store().frames()).toArray());
    packed = new byte[values.blocks()][];
  }

  /** Passes over the run for all its bases together, and returns their PODs made and scored. */
  public static List<Pod> run(List<Pod> pods, Slab slab, Progress progress) {
    String stage = "Making and scoring the modes";
    progress.update(stage, 0);
    List<OnePass> bases = pods.stream().map(pod -> new OnePass(pod, slab)).toList();
    int blocks = pods.get(0).values().blocks();
    for (int block : Rounding.trialBlocks(blocks)) {
      slab.read(block, block + 1);
      bases.forEach(basis -> basis.make(block));
    }
    for (int g = 0; g < bases.size(); g++) {
      bases.get(g).steps = pods.get(g).rounding().within(bases.get(g).values, null);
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
    return IntStream.range(0, pods.size()).mapToObj(g -> pods.get(g).after(bases.get(g))).toList();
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
