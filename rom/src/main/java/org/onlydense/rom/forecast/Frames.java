package org.onlydense.rom.forecast;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.SnapshotStore;

/** The frames of one run, read a field at a time. The caller must not change the arrays. */
public record Frames(BiFunction<Integer, Integer, float[]> values, IntFunction<BitSet> absences) {

  public float[] read(int frame, int field) {
    return values.apply(frame, field);
  }

  public BitSet absent(int frame) {
    return absences.apply(frame);
  }

  public static Frames of(SnapshotStore store, int run) {
    return new Frames(
        (j, field) -> store.read(store.frame(run, j), field),
        j -> store.absent(store.frame(run, j)));
  }

  /** Reads whole frames from a function, and keeps the last few, which are asked for repeatedly. */
  public static Frames of(IntFunction<Snapshot> source) {
    Map<Integer, Snapshot> kept = new HashMap<>();
    IntFunction<Snapshot> cached =
        frame -> {
          if (kept.size() == 4 && !kept.containsKey(frame)) {
            kept.clear();
          }
          return kept.computeIfAbsent(frame, source::apply);
        };
    return new Frames(
        (j, field) -> cached.apply(j).values().get(field), j -> cached.apply(j).absent());
  }

  /** Keeps the fields that are read, up to so many bytes in all, for frames that are read often. */
  public Frames remembered(long bytes) {
    Map<List<Integer>, float[]> kept = new ConcurrentHashMap<>();
    var left = new AtomicLong(bytes);
    return new Frames(
        (j, field) -> {
          float[] found = kept.get(List.of(j, field));
          if (found == null) {
            found = read(j, field);
            if (left.addAndGet(-(long) Float.BYTES * found.length) >= 0) {
              kept.put(List.of(j, field), found);
            }
          }
          return found;
        },
        absences);
  }

  /** Returns the frames of some of the particles. */
  public Frames select(List<Field> fields, int[] chosen) {
    return new Frames(
        (j, field) -> Vectors.select(read(j, field), fields.get(field).components(), chosen),
        j -> Vectors.select(absent(j), chosen));
  }
}
