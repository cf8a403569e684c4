package org.onlydense.rom.snapshots;

import java.util.BitSet;

/**
 * The particles at which a field has been zero in every frame so far. Frames may come in any order,
 * and at once.
 */
final class Zeros {
  private final BitSet points = new BitSet();
  private final int width;

  Zeros(int count, int width) {
    points.set(0, count);
    this.width = width;
  }

  /** Costs a step for each particle that is still in question. */
  void see(float[] values, BitSet absent) {
    BitSet open = points();
    open.andNot(absent);
    var changed = new BitSet();
    for (int from = open.nextSetBit(0); from >= 0; ) {
      int to = open.nextClearBit(from);
      for (int at = from * width; at < to * width; at++) {
        if (values[at] != 0) {
          changed.set(at / width);
        }
      }
      from = open.nextSetBit(to);
    }
    synchronized (this) {
      points.andNot(changed);
    }
  }

  synchronized BitSet points() {
    return (BitSet) points.clone();
  }
}
