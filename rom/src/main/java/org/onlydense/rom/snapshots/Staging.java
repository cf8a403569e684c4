package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;

/** Opens a dataset as a {@link SnapshotStore}, with a copy of its frames where that pays. */
public final class Staging {
  static final String STAGE = "Reading frames";

  /** Bytes of values a second. Raw files give several times this; text and packed ones far less. */
  private static final double FAST_INPUT = 250e6;

  private Staging() {}

  /**
   * Returns a store with a copy of every frame, in {@code folder} if large. The caller closes it.
   */
  public static SnapshotStore stage(Dataset data, Path folder, Progress progress) {
    Footprint size = Footprint.of(data);
    var copy =
        new CopiedFrames(
            data.fields(), size.frames(), size.points(), Footprint.heapBytes(), folder);
    var store = new SnapshotStore(data.fields(), data.runs(), size.points(), copy);
    try {
      var input = new NumberedFrames(data);
      var done = new AtomicInteger();
      OrderedTasks.run(
          size.frames(),
          rereadable(data) ? size.readers() : 1,
          (worker, frame) -> {
            Snapshot snapshot = input.apply(frame);
            copy.write(frame, snapshot);
            if (snapshot.absent().isEmpty()) {
              store.measure(frame, snapshot);
            } else {
              store.requireFinite(frame, snapshot);
            }
            synchronized (done) {
              progress.update(STAGE, done.incrementAndGet() / (double) size.frames());
            }
          });
      for (int r = 0; r < data.runs().size(); r++) {
        new GapFiller(copy, data.fields(), store.frame(r, 0), data.runs().get(r).times()).fill();
      }
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  /**
   * Returns a store that reads the input itself, if that is faster than making a copy.
   *
   * @param once whether the input is to be read only once, where it can be read in parts
   */
  public static Optional<SnapshotStore> inPlace(Dataset data, boolean once) {
    Footprint size = Footprint.of(data);
    if (!rereadable(data) || !size.allowsRereading() || !Samples.needed(size)) {
      return Optional.empty();
    }
    double fastest = Double.POSITIVE_INFINITY;
    for (Run run : data.runs()) {
      for (int frame :
          new int[] {
            0, run.times().length / 3, run.times().length * 2 / 3, run.times().length - 1
          }) {
        Deadline clock = Deadline.never();
        // Absent particles need a copy to be filled in. Copying also reports the first bad frame.
        if (tryToRead(run, frame).map(snapshot -> !snapshot.absent().isEmpty()).orElse(true)) {
          return Optional.empty();
        }
        fastest = Math.min(fastest, clock.spent());
      }
    }
    var frames = new InputFrames(new NumberedFrames(data), size);
    if (size.frameBytes() / fastest < FAST_INPUT
        && !(once && SnapshotStore.parts(frames::parts, size).isPresent())) {
      return Optional.empty();
    }
    return Optional.of(new SnapshotStore(data.fields(), data.runs(), size.points(), frames));
  }

  private static Optional<Snapshot> tryToRead(Run run, int frame) {
    try {
      return Optional.of(run.frames().apply(frame));
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  private static boolean rereadable(Dataset data) {
    return data.runs().stream().allMatch(run -> run.frames() instanceof Run.Rereadable);
  }

  /** Reads a frame and checks its sizes and values. */
  public static Snapshot checked(Run run, int frame, List<Field> fields, int points) {
    return finite(sized(run.frames().apply(frame), run, frame, fields, points), run, frame, fields);
  }

  static Snapshot sized(Snapshot snapshot, Run run, int frame, List<Field> fields, int points) {
    for (int f = 0; f < fields.size(); f++) {
      if (snapshot.values().get(f).length != (long) points * fields.get(f).components()) {
        throw new DataException(
            place(run, fields.get(f), frame) + " does not have a value for each particle");
      }
    }
    return snapshot;
  }

  static Snapshot finite(Snapshot snapshot, Run run, int frame, List<Field> fields) {
    for (int f = 0; f < fields.size(); f++) {
      float[] values = snapshot.values().get(f);
      for (int i = 0; i < values.length; i++) {
        if (!(Math.abs(values[i]) <= Float.MAX_VALUE)) {
          throw new DataException(
              place(run, fields.get(f), frame)
                  + " is "
                  + values[i]
                  + " at particle "
                  + i / fields.get(f).components());
        }
      }
    }
    return snapshot;
  }

  private static String place(Run run, Field field, int frame) {
    return "%s: '%s' in frame %d".formatted(run.name(), field.name(), frame);
  }
}
