package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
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
  private final Tile factors = new Tile();

  public Projections(SnapshotStore store, int[] fields, ModeMatrix modes) {
    this(store, fields, modes, store::moments);
  }

  /**
   * Takes the size of the fields from given moments, so that the store need not know its own yet.
   */
  public Projections(
      SnapshotStore store, int[] fields, ModeMatrix modes, Samples.FrameMoments moments) {
    this.store = store;
    this.fields = fields;
    this.modes = modes;
    coefficients = new double[store.frames()][fields.length][];
    tallies =
        Arrays.stream(fields)
            .mapToObj(
                f ->
                    new ErrorTally(
                        modes.components(),
                        size(moments, f),
                        (long) store.frames() * store.points()))
            .toList();
  }

  /** Returns the largest root mean square that a field has in any frame. */
  private double size(Samples.FrameMoments moments, int field) {
    return Math.sqrt(
        IntStream.range(0, store.frames())
            .mapToDouble(j -> moments.of(j, field).meanSquare())
            .max()
            .orElseThrow());
  }

  public void add(FrameBatch batch) {
    project(batch, modes);
    addErrors(batch);
  }

  private void addErrors(FrameBatch batch) {
    addErrors(
        batch,
        0,
        modes.blocks(),
        (block, errors) ->
            errors.add(
                0, batch.block(fields, modes, block, DATA.get()), modes.block(block, MODES.get())));
  }

  /**
   * Takes every frame's coefficients from a sample of the particles, on which the modes are
   * orthonormal.
   */
  public void takeCoefficients(SnapshotStore sample, ModeMatrix sampleModes) {
    sample.eachBatch(
        IntStream.range(0, store.frames()).toArray(), batch -> project(batch, sampleModes));
  }

  /** Returns the errors that these coefficients and modes leave in some frames of a sample. */
  public Projections on(Samples.Sample sample, int[] frames) {
    ModeMatrix few = sample.weigh(modes.select(sample.points()));
    var part = new Projections(sample.store(), fields, few);
    System.arraycopy(coefficients, 0, part.coefficients, 0, coefficients.length);
    sample.store().eachBatch(frames, part::addErrors);
    return part;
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
   * Takes a block's values from row {@code offset} on, which it overwrites, and its modes there.
   */
  public interface Errors {
    void add(int offset, Tile values, Tile modes);
  }

  /**
   * Adds the errors that the coefficients leave in the blocks from {@code first} up to {@code end}.
   *
   * @param work is called for each block, on any thread, and hands on all its rows
   */
  public void addErrors(FrameBatch batch, int first, int end, BiConsumer<Integer, Errors> work) {
    int[] frames = batch.frames();
    int width = modes.components();
    Tile factor =
        factors.set(
            IntStream.of(frames)
                .boxed()
                .flatMap(j -> Stream.of(coefficients[j]))
                .toArray(double[][]::new));
    ErrorTally.inLanes(
        tallies,
        end - first,
        (from, to, own) -> {
          float[] errors = new float[modes.length(first + from)];
          for (int b = first + from; b < first + to; b++) {
            int start = b * ModeMatrix.BLOCK;
            work.accept(
                b,
                (offset, values, strip) -> {
                  Tile residual = values.addProduct(-1, factor, strip);
                  for (int row = 0; row < residual.rows(); row++) {
                    int member = row / fields.length;
                    own.get(row % fields.length)
                        .add(
                            frames[member],
                            start + offset / width,
                            residual.columns() / width,
                            residual.get(row, errors),
                            batch.absent(member));
                  }
                });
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
