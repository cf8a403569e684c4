package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/** Reads a dataset once, checks it and copies it into a {@link SnapshotStore}. */
public final class Staging {
  private static final String STAGE = "Reading frames";

  private Staging() {}

  /** Returns a store whose scratch file is in {@code folder}. The caller closes it. */
  public static SnapshotStore stage(Dataset data, Path folder, Progress progress) {
    var store = new SnapshotStore(data.fields(), data.runs(), data.body().size(), folder);
    try {
      for (int r = 0; r < data.runs().size(); r++) {
        stageRun(store, r, progress);
      }
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e instanceof CompletionException && e.getCause() instanceof RuntimeException cause
          ? cause
          : e;
    }
  }

  private static void stageRun(SnapshotStore store, int index, Progress progress) {
    Run run = store.runs().get(index);
    Snapshot previous = null;
    CompletableFuture<Void> writing = CompletableFuture.completedFuture(null);
    for (int j = 0; j < run.times().length; j++) {
      Snapshot snapshot = checked(run, j, store.fields(), store.points());
      if (previous != null && !snapshot.absent().isEmpty()) {
        snapshot = coast(snapshot, previous, store.fields(), run.times()[j] - run.times()[j - 1]);
      }
      // One frame is written while the next is read.
      writing.join();
      int frame = store.frame(index, j);
      Snapshot ready = snapshot;
      writing = CompletableFuture.runAsync(() -> store.write(frame, ready));
      previous = snapshot;
      progress.update(STAGE, (frame + 1.0) / store.frames());
    }
    writing.join();
  }

  /** Reads a frame and checks its sizes and values. */
  public static Snapshot checked(Run run, int frame, List<Field> fields, int points) {
    Snapshot snapshot = run.frames().apply(frame);
    for (int f = 0; f < fields.size(); f++) {
      float[] values = snapshot.values().get(f);
      String where = "%s: '%s' in frame %d".formatted(run.name(), fields.get(f).name(), frame);
      if (values.length != (long) points * fields.get(f).components()) {
        throw new DataException(where + " does not have a value for each particle");
      }
      for (int i = 0; i < values.length; i++) {
        if (!Float.isFinite(values[i])) {
          throw new DataException(
              where + " is " + values[i] + " at particle " + i / fields.get(f).components());
        }
      }
    }
    return snapshot;
  }

  /** A jump to zero would cost modes, so an absent particle flies on and keeps its other values. */
  private static Snapshot coast(Snapshot now, Snapshot before, List<Field> fields, double step) {
    boolean hasVelocity = fields.size() > 1 && fields.get(1).role() == Field.Role.VELOCITY;
    List<float[]> filled = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      float[] values = now.values().get(f).clone();
      float[] last = before.values().get(f);
      float[] source =
          f == 0 && hasVelocity ? Vectors.plus(last, step, before.values().get(1)) : last;
      int width = fields.get(f).components();
      now.absent().stream()
          .forEach(i -> System.arraycopy(source, i * width, values, i * width, width));
      filled.add(values);
    }
    return new Snapshot(filled, now.absent());
  }
}
