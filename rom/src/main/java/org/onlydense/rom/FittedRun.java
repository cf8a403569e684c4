package org.onlydense.rom;

import java.util.Arrays;
import java.util.BitSet;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * A run that a model was fitted on.
 *
 * @param heldOut the frames that the basis never saw
 * @param departures for each particle the frame from which it stays absent, or the number of frames
 *     if it never leaves; empty if none does
 */
public record FittedRun(String name, History history, int[] heldOut, int[] departures) {
  /** Returns the particles that have left by a time. */
  public BitSet absent(double time) {
    int frame = Vectors.floorIndex(history.times(), time);
    var absent = new BitSet();
    for (int i = 0; i < departures.length; i++) {
      if (departures[i] <= frame) {
        absent.set(i);
      }
    }
    return absent;
  }

  /** Finds the departures of a run in a store. */
  static int[] departures(SnapshotStore store, int run) {
    int frames = store.runs().get(run).times().length;
    BitSet gone = store.absent(store.frame(run, frames - 1));
    int[] departures = new int[gone.isEmpty() ? 0 : store.points()];
    Arrays.fill(departures, frames);
    for (int j = frames - 1; j >= 0 && !gone.isEmpty(); j--) {
      int frame = j;
      gone.and(store.absent(store.frame(run, j)));
      gone.stream().forEach(i -> departures[i] = frame);
    }
    return departures;
  }
}
