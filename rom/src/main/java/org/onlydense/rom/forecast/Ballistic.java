package org.onlydense.rom.forecast;

import java.util.List;
import java.util.function.IntFunction;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/** The free rival of every forecast: x + v·dt. */
public final class Ballistic {
  private Ballistic() {}

  /**
   * Returns the rate of the first field at frame {@code last}: the stored velocity, or the last
   * step where there is none, or zero for a field on fixed points.
   */
  public static float[] velocity(
      List<Field> fields,
      List<History> fitted,
      double[] times,
      int last,
      IntFunction<Snapshot> frames) {
    List<float[]> now = frames.apply(last).values();
    if (fields.size() > 1 && fields.get(1).role() == Field.Role.VELOCITY) {
      return Vectors.times(Subsystem.pace(fitted), now.get(1));
    }
    if (last == 0 || fields.get(0).role() != Field.Role.DISPLACEMENT) {
      return new float[now.get(0).length];
    }
    float[] step = Vectors.plus(now.get(0), -1, frames.apply(last - 1).values().get(0));
    return Vectors.times(1 / (times[last] - times[last - 1]), step);
  }
}
