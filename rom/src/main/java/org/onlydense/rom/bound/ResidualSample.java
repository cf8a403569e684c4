package org.onlydense.rom.bound;

import java.nio.file.Path;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.RandomizedSvd;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotStore;
import org.onlydense.rom.storage.FloatStore;

/**
 * What a basis leaves of a sample of particles, in steps of the corrections: a column for each
 * field of each frame.
 */
final class ResidualSample implements RandomizedSvd.Rows, AutoCloseable {
  private static final long HEAP_BYTES = 128 << 20;

  private final int rows;
  private final int columns;
  private final int components;
  private final FloatStore store;

  ResidualSample(Projected group, Samples.Sample sample, FieldBounds bounds, Path scratch) {
    SnapshotStore frames = sample.store();
    int[] fields = group.fields();
    ModeMatrix modes = group.modes().select(sample.points());
    components = modes.components();
    rows = modes.rows();
    columns = frames.frames() * fields.length;
    store = FloatStore.of((long) rows * columns, HEAP_BYTES, scratch);
    float[] factors = sample.factors();
    for (int column = 0; column < columns; column++) {
      int frame = column / fields.length;
      int field = fields[column % fields.length];
      float[] values = frames.read(frame, field);
      float[] model = modes.decode(group.predicting(frame, field));
      double unit = 1 / bounds.steps()[field];
      for (int i = 0; i < rows; i++) {
        values[i] =
            (float)
                (unit
                    * ((factors.length == 0 ? values[i] : values[i] / factors[i / components])
                        - model[i]));
      }
      store.write((long) column * rows, Vectors.clear(values, components, frames.absent(frame)));
    }
  }

  int rows() {
    return rows;
  }

  int columns() {
    return columns;
  }

  @Override
  public void read(int first, Tile into) {
    for (int column = 0; column < columns; column++) {
      store.read((long) column * rows + first, into.bytes(column, 1));
    }
  }

  /**
   * Returns some stretches of neighbouring particles, spread over the sample, joined in each
   * column.
   */
  float[][] stretches(int count, int particles) {
    int points = rows / components;
    int length = Math.min(particles, (points + count - 1) / count) * components;
    int taken = Math.min(count, rows / length);
    float[][] joined = new float[columns][taken * length];
    float[] part = new float[length];
    for (int column = 0; column < columns; column++) {
      for (int s = 0; s < taken; s++) {
        store.read((long) column * rows + (long) s * points / taken * components, part);
        System.arraycopy(part, 0, joined[column], s * length, length);
      }
    }
    return joined;
  }

  @Override
  public void close() {
    store.close();
  }
}
