package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;

/**
 * The training frames of fields that share a basis, as the columns of one matrix. Each column is
 * divided by its frame's standard deviation, so the least squared error is the best mean R².
 *
 * @param frames the store's numbers of the frames
 * @param scales what each column is multiplied by, field after field
 */
public record SnapshotMatrix(SnapshotStore store, int[] fields, int[] frames, double[] scales) {
  /** Positions are what forecasts and pictures show, so their error counts this many times. */
  public static final double DISPLACEMENT_WEIGHT = 4;

  /** A nearly uniform frame is weighted as if it had this share of the mean variance. */
  static final double LEAST_VARIANCE = 1e-4;

  private static final ThreadLocal<Tile> SUM = Tile.perThread();
  private static final ThreadLocal<Tile> DATA = Tile.perThread();

  public static SnapshotMatrix of(SnapshotStore store, int[] fields, int[] frames) {
    return of(store, fields, frames, store::moments);
  }

  /** Scales the columns by given moments, which may be estimates. */
  public static SnapshotMatrix of(
      SnapshotStore store, int[] fields, int[] frames, Samples.FrameMoments moments) {
    double[] scales = new double[fields.length * frames.length];
    var matrix = new SnapshotMatrix(store, fields, frames, scales);
    for (int f = 0; f < fields.length; f++) {
      int field = fields[f];
      List<Moments> all = Arrays.stream(frames).mapToObj(j -> moments.of(j, field)).toList();
      double floor =
          all.stream()
              .mapToDouble(m -> LEAST_VARIANCE * m.variance() + 1e-8 * m.meanSquare())
              .average()
              .orElseThrow();
      for (int j = 0; j < frames.length; j++) {
        double variance = Math.max(all.get(j).variance(), floor);
        scales[f * frames.length + j] =
            variance > 0 ? Math.sqrt(matrix.importance(f) / variance / frames.length) : 0;
      }
    }
    return matrix;
  }

  /** Returns the same columns, scaled alike, on a sample of the particles. */
  public SnapshotMatrix on(SnapshotStore sample) {
    return new SnapshotMatrix(sample, fields, frames, scales);
  }

  /** Returns what messages call these fields. */
  public String name() {
    return name(store.fields().get(fields[0]));
  }

  public static String name(Field first) {
    return first.role() == Field.Role.OTHER ? first.name() : "motion";
  }

  public int points() {
    return store.points();
  }

  public int rows() {
    return store.rows(fields[0]);
  }

  public int components() {
    return rows() / points();
  }

  public int columns() {
    return scales.length;
  }

  /** Returns the scaled columns of one training frame, one for each field. */
  public List<float[]> frame(int index) {
    return IntStream.range(0, fields.length)
        .mapToObj(
            f ->
                Vectors.times(
                    scales[f * frames.length + index], store.read(frames[index], fields[f])))
        .toList();
  }

  /** Returns how much a field's mean 1 − R² counts in the squared error. */
  double importance(int member) {
    boolean displacement = store.fields().get(fields[member]).role() == Field.Role.DISPLACEMENT;
    return displacement ? DISPLACEMENT_WEIGHT : 1;
  }

  /** Returns the 1 − R² that a mean squared error is in a training frame, as it is weighted. */
  public double loss(int member, int index, double mse) {
    double scale = scales[member * frames.length + index];
    return mse * components() * scale * scale * frames.length / importance(member);
  }

  /** Returns the squared norm of a scaled column, as a mean over particles. */
  double energy(int column) {
    Moments moments = store.moments(frames[column % frames.length], fields[column / frames.length]);
    return moments.meanSquare() * scales[column] * scales[column];
  }

  /** Returns the matrix by blocks of rows, with a row of the tile for each column, unscaled. */
  RandomizedSvd.Rows unscaledRows() {
    FrameBatch all = store.batch(frames);
    return (first, into) -> {
      for (int s = 0; s < columns(); s++) {
        all.reader().read(s % frames.length, fields[s / frames.length], first, into, s);
      }
    };
  }

  /**
   * Adds a batch's part of this matrix times {@code vectors}, which has a row for each column, to
   * some modes.
   */
  void addProduct(FrameBatch batch, double[][] vectors, ModeMatrix modes) {
    Tile factor = factor(batch, vectors, modes.modes());
    modes.eachBlock(
        b ->
            modes.setBlock(
                b,
                modes
                    .block(b, SUM.get())
                    .addProduct(1, factor, batch.block(fields, modes, b, DATA.get()))));
  }

  /**
   * Returns what multiplies a batch's {@link FrameBatch#block} to give its part of some leading
   * modes. Frames that are no columns of this matrix add nothing.
   */
  public Tile factor(FrameBatch batch, double[][] vectors, int modes) {
    double[][] weights = new double[modes][batch.frames().length * fields.length];
    for (int row = 0; row < weights[0].length; row++) {
      int index = Arrays.binarySearch(frames, batch.frames()[row / fields.length]);
      int column = row % fields.length * frames.length + index;
      for (int k = 0; index >= 0 && k < weights.length; k++) {
        weights[k][row] = vectors[column][k] * scales[column];
      }
    }
    return new Tile().set(weights);
  }
}
