package org.onlydense.rom.bound;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.PackedColumns;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.coding.IntegerCoder;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.FrameBatch;
import org.onlydense.rom.snapshots.RandomizedSvd;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotStore;

/** Finds the further modes, their number and their rounding that make a bounded model smallest. */
record ExtraModesFitter(
    SnapshotStore store, Projected group, FieldBounds bounds, Path scratch, Progress progress) {
  private static final int[] COUNTS = {4, 8, 16, 32, 48, 64, 96, 128, 192, 256, 320};

  /** The modes need not be exact: what they miss only adds to the corrections. */
  private static final int PASSES = 2;

  /** Steps of the modes, in steps of the corrections. */
  private static final double[] STEPS = {1, 1.5, 2.2, 3.3};

  /** Whoever opens the model holds the modes, so they may take no more than a large basis does. */
  private static final long MOST_BYTES = 500_000_000;

  /** The sizes are found by packing this many stretches of particles. */
  private static final int STRETCHES = 24;

  private static final int STRETCH = 24;

  /**
   * Rounding the vectors in time adds about this error, in steps of the corrections, to a particle
   * that moves much.
   */
  private static final double TIME_ERROR = 0.05;

  /** What a rounded value of a vector in time takes, roughly. */
  private static final double BYTES_PER_WEIGHT = 0.6;

  private static final ThreadLocal<Tile> DATA = Tile.perThread();
  private static final ThreadLocal<Tile> MODES = Tile.perThread();

  private record Choice(int count, double step, double bytes) {}

  @Nullable ExtraModes fit(Samples.Sample sample, long seed) {
    int most =
        (int)
            Math.min(
                MOST_BYTES / Float.BYTES / group.modes().rows(),
                Math.min(
                    COUNTS[COUNTS.length - 1],
                    Math.min(store.frames() * group.fields().length, group.modes().rows()) / 2));
    if (most < COUNTS[0]) {
      return null;
    }
    double[][] vectors;
    float[][] trial;
    try (var residual = new ResidualSample(group, sample, bounds, scratch)) {
      double[] ones = Vectors.filled(residual.columns(), 1);
      vectors =
          Matrices.transpose(
              RandomizedSvd.of(
                      residual,
                      residual.rows(),
                      ones,
                      Math.min(most + 16, ones.length),
                      PASSES,
                      seed,
                      done -> progress.update("Choosing corrections", 0.8 * done))
                  .vectors());
      trial = residual.stretches(STRETCHES, STRETCH);
    }
    Tile data = new Tile().set(trial);
    float[][] amplitudes = new float[most][data.columns()];
    Tile projected = new Tile().setProduct(new Tile().set(Arrays.copyOf(vectors, most)), data);
    Arrays.setAll(amplitudes, k -> projected.get(k, amplitudes[k]));
    Choice best = choose(trial, vectors, amplitudes);
    progress.update("Choosing corrections", 1);
    return best.count == 0
        ? null
        : modes(Arrays.copyOf(vectors, best.count), amplitudes, best.step);
  }

  private Choice choose(float[][] trial, double[][] vectors, float[][] amplitudes) {
    Comparator<Choice> bySize = Comparator.comparingDouble(Choice::bytes);
    Choice best =
        Arrays.stream(COUNTS)
            .filter(count -> count <= amplitudes.length)
            .parallel()
            .mapToObj(count -> size(trial, vectors, amplitudes, count, STEPS[1]))
            .min(bySize)
            .orElseThrow();
    return Stream.concat(
            Stream.of(size(trial, vectors, amplitudes, 0, 1)),
            Arrays.stream(STEPS)
                .parallel()
                .mapToObj(step -> size(trial, vectors, amplitudes, best.count, step)))
        .min(bySize)
        .orElseThrow();
  }

  /** Packs the trial rows with so many modes, and scales the bytes up to all rows. */
  private Choice size(
      float[][] trial, double[][] vectors, float[][] amplitudes, int count, double step) {
    int width = group.modes().components();
    int length = trial[0].length;
    Tile rest = DATA.get().set(trial);
    double bytes = 0;
    if (count > 0) {
      long[][] whole =
          Arrays.stream(amplitudes, 0, count)
              .map(mode -> Quantized.round(mode, 0, length, step))
              .toArray(long[][]::new);
      bytes = PackedColumns.pack(whole, width).length;
      double[][] rounded =
          Arrays.stream(whole)
              .map(mode -> Arrays.stream(mode).mapToDouble(n -> step * (double) n).toArray())
              .toArray(double[][]::new);
      rest.addProduct(
          -1,
          MODES.get().set(Matrices.transpose(Arrays.copyOf(vectors, count))),
          new Tile().set(rounded));
    }
    IntegerCoder coder = IntegerCoder.encoder(width);
    float[] row = new float[length];
    for (int column = 0; column < trial.length; column++) {
      coder.code(Quantized.round(rest.get(column, row), 0, length, 1), new int[0]);
    }
    bytes += coder.finish().length;
    return new Choice(
        count,
        step,
        bytes * group.modes().rows() / length + BYTES_PER_WEIGHT * count * trial.length);
  }

  /**
   * Rounds the vectors, and projects what the basis leaves of every particle onto them in one pass.
   */
  private ExtraModes modes(double[][] vectors, float[][] amplitudes, double step) {
    int[] fields = group.fields();
    int count = vectors.length;
    ModeMatrix inTime = ModeMatrix.zeros(store.frames(), fields.length, count);
    inTime.setRows(0, inTime.rows(), Vectors.toFloats(Vectors.join(Matrices.transpose(vectors))));
    // A vector that is rounded as coarsely as its own size would no longer be orthogonal to the
    // others.
    double coarsest = 0.5 / Math.sqrt(inTime.rows());
    RoundedModes weights =
        RoundedModes.of(
            inTime,
            IntStream.range(0, count)
                .mapToDouble(
                    k ->
                        Math.min(
                            coarsest,
                            TIME_ERROR * Math.sqrt(12.0 / count) / typical(amplitudes[k])))
                .toArray());
    ModeMatrix basis = group.modes();
    ModeMatrix modes =
        ModeMatrix.zeros(
            basis.points(), basis.components(), count, ModeMatrix.heapShare(), scratch);
    store.eachBatch(
        "Modes of the corrections",
        progress,
        batch -> {
          int[] frames = batch.frames();
          double[][] coefficients = new double[frames.length * fields.length][];
          double[][] factors = new double[coefficients.length][];
          for (int row = 0; row < factors.length; row++) {
            int field = fields[row % fields.length];
            coefficients[row] = group.predicting(frames[row / fields.length], field);
            factors[row] =
                Vectors.times(
                    1 / bounds.steps()[field], inTime.row(frames[0] * fields.length + row));
          }
          Tile model = new Tile().set(coefficients);
          Tile factor = new Tile().set(Matrices.transpose(factors));
          basis.eachBlock(
              b -> {
                Tile residual =
                    batch
                        .block(fields, basis, b, DATA.get())
                        .addProduct(-1, model, basis.block(b, MODES.get()));
                clearAbsent(residual, batch, b);
                modes.setBlock(b, modes.block(b, MODES.get()).addProduct(1, factor, residual));
              });
        });

    return new ExtraModes(
        RoundedModes.of(modes, Vectors.filled(count, step)),
        weights,
        Arrays.stream(fields).mapToDouble(f -> bounds.steps()[f]).toArray(),
        modes);
  }

  private void clearAbsent(Tile residual, FrameBatch batch, int block) {
    int width = group.modes().components();
    for (int row = 0; row < residual.rows(); row++) {
      BitSet absent =
          batch
              .absent(row / group.fields().length)
              .get(block * ModeMatrix.BLOCK, (block + 1) * ModeMatrix.BLOCK);
      if (!absent.isEmpty()) {
        float[] values = residual.get(row, new float[residual.columns()]);
        residual.put(row, Vectors.clear(values, width, absent), 0);
      }
    }
  }

  /**
   * Returns the root mean square of values weighted by their squares, which resting particles do
   * not dilute.
   */
  private static double typical(float[] values) {
    double squares = Vectors.dot(values, values);
    return squares > 0
        ? Math.sqrt(
            Arrays.stream(Vectors.toDoubles(values)).map(x -> Math.pow(x, 4)).sum() / squares)
        : 1;
  }
}
