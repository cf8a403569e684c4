package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.onlydense.rom.data.Field;

/**
 * The particles at which a field has been zero in every frame so far. Frames may come in any order,
 * and at once.
 */
final class Zeros {
  private static final float[] NONE = new float[1024];

  private final BitSet points = new BitSet();
  private final int width;

  static List<Zeros> of(List<Field> fields, int points) {
    return fields.stream().map(field -> new Zeros(points, field.components())).toList();
  }

  private Zeros(int count, int width) {
    points.set(0, count);
    this.width = width;
  }

  /**
   * Looks at the particles from {@code first} on, from which {@code absent} counts too. Costs a
   * step for each that is still in question.
   */
  void see(int first, float[] values, BitSet absent) {
    BitSet open;
    synchronized (this) {
      open = points.get(first, first + values.length / width);
    }
    open.andNot(absent);
    var changed = new BitSet();
    for (int from = open.nextSetBit(0); from >= 0; ) {
      int to = open.nextClearBit(from);
      for (int at = from * width, end = to * width; at < end; at++) {
        // The library compares many values at once, but takes -0 for a difference.
        int count = Math.min(end - at, NONE.length);
        int same = Arrays.mismatch(values, at, at + count, NONE, 0, count);
        at += same < 0 ? count - 1 : same;
        if (values[at] != 0) {
          changed.set(at / width);
        }
      }
      from = open.nextSetBit(to);
    }
    synchronized (this) {
      changed.stream().forEach(point -> points.clear(first + point));
    }
  }

  synchronized BitSet points() {
    return (BitSet) points.clone();
  }
}
