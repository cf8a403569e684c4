package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Lanes;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;

/**
 * The coefficients and the errors of fields that share an orthonormal basis, gathered a batch of
 * frames at a time.
 */
public final class Projections {
  private static final ThreadLocal<Tile> DATA = Tile.perThread();
  private static final ThreadLocal<Tile> MODES = Tile.perThread();
  private static final ThreadLocal<Tile> PRODUCT = Tile.perThread();

  private final SnapshotStore store;
  private final int[] fields;
  private final ModeMatrix modes;
  private final double[][][] coefficients;
  private final List<ErrorTally> tallies;

  public Projections(SnapshotStore store, int[] fields, ModeMatrix modes) {
    this.store = store;
    this.fields = fields;
    this.modes = modes;
    coefficients = new double[store.frames()][fields.length][];
    tallies =
        Arrays.stream(fields)
            .mapToObj(f -> new ErrorTally(modes.components(), size(store, f)))
            .toList();
  }

  /** Returns the largest root mean square that a field has in any frame. */
  private static double size(SnapshotStore store, int field) {
    return Math.sqrt(
        IntStream.range(0, store.frames())
            .mapToDouble(j -> store.moments(j, field).meanSquare())
            .max()
            .orElseThrow());
  }

  public void add(FrameBatch batch) {
    project(batch, modes);
    addErrors(List.of(batch), 0, modes.blocks(), block -> {});
  }

  /**
   * Takes every frame's coefficients from a sample of the particles, on which the modes are
   * orthonormal.
   */
  public void takeCoefficients(SnapshotStore sample, ModeMatrix sampleModes) {
    sample.eachBatch(
        IntStream.range(0, store.frames()).toArray(), batch -> project(batch, sampleModes));
  }

  private void project(FrameBatch batch, ModeMatrix onto) {
    int[] frames = batch.frames();
    // The modes are orthonormal, so inner products are the least-squares solution.
    double[][] found =
        Lanes.sum(
            onto.blocks(),
            frames.length * fields.length,
            onto.modes(),
            (b, sum) ->
                PRODUCT
                    .get()
                    .setInner(batch.block(fields, onto, b, DATA.get()), onto.block(b, MODES.get()))
                    .addTo(sum, 1.0 / onto.points()));
    for (int row = 0; row < found.length; row++) {
      coefficients[frames[row / fields.length]][row % fields.length] = found[row];
    }
  }

  /**
   * Adds the errors that the coefficients leave in the blocks from {@code first} up to {@code end}.
   *
   * @param prepare is called for each block before its modes are read, on the thread that reads
   *     them
   */
  public void addErrors(List<FrameBatch> batches, int first, int end, IntConsumer prepare) {
    List<double[][]> factors =
        batches.stream()
            .map(
                batch ->
                    IntStream.of(batch.frames())
                        .boxed()
                        .flatMap(j -> Stream.of(coefficients[j]))
                        .toArray(double[][]::new))
            .toList();
    ErrorTally.inLanes(
        tallies,
        end - first,
        (from, to, own) -> {
          float[] errors = new float[modes.length(first + from)];
          for (int b = first + from; b < first + to; b++) {
            prepare.accept(b);
            Tile values = modes.block(b, MODES.get());
            for (int k = 0; k < batches.size(); k++) {
              FrameBatch batch = batches.get(k);
              Tile residual =
                  batch
                      .block(fields, modes, b, DATA.get())
                      .addProduct(-1, PRODUCT.get().set(factors.get(k)), values);
              for (int row = 0; row < residual.rows(); row++) {
                int member = row / fields.length;
                own.get(row % fields.length)
                    .add(
                        batch.frames()[member],
                        b * ModeMatrix.BLOCK,
                        modes.length(b) / modes.components(),
                        residual.get(row, errors),
                        batch.absent(member));
              }
            }
          }
        });
  }

  /**
   * Keeps the fields that the coefficients stand for, after the modes have been mixed by a lower
   * triangle.
   */
  public void mixed(double[][] mixing) {
    for (double[][] frame : coefficients) {
      for (double[] c : frame) {
        for (int k = c.length - 1; k >= 0; k--) {
          c[k] /= mixing[k][k];
          for (int j = 0; j < k; j++) {
            c[j] -= c[k] * mixing[k][j];
          }
        }
      }
    }
  }

  /** Returns the coefficients of one of the fields, counted among those that share the basis. */
  public double[] coefficients(int frame, int member) {
    return coefficients[frame][member];
  }

  public Score score(int frame, int member) {
    return tallies.get(member).score(frame, store.statistics(frame, fields[member]).present());
  }

  public WorstError worst(int member) {
    return tallies.get(member).worst(store.runs());
  }
}
