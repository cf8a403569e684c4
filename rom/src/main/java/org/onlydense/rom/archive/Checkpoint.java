package org.onlydense.rom.archive;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Progress;

/** The saved state of an unfinished fit. It is used only by a fit of the same data and settings. */
public final class Checkpoint {
  private final @Nullable Path file;
  private final String key;
  private final Map<String, Section> stages = new LinkedHashMap<>();
  private final double interval;
  private Deadline next;

  private Checkpoint(@Nullable Path file, String key, double interval) {
    this.file = file;
    this.key = key;
    this.interval = interval;
    this.next = Deadline.in(interval);
  }

  /** Returns a checkpoint that saves nothing. */
  public static Checkpoint none() {
    return new Checkpoint(null, "", Double.POSITIVE_INFINITY);
  }

  /** Opens a checkpoint that is saved at most once in {@code interval} seconds. */
  public static Checkpoint open(Path file, String key, double interval, Progress progress) {
    var checkpoint = new Checkpoint(file, key, interval);
    if (Files.exists(file)) {
      try {
        Section saved =
            ArchiveReader.read(
                file,
                root -> {
                  if (!key.equals(root.text("key"))) {
                    throw new DataException("it is for other data or settings");
                  }
                });
        for (Section stage : saved.list("stages")) {
          checkpoint.stages.put(stage.text("name"), stage.section("state"));
        }
        progress.note("Resuming from " + file);
      } catch (DataException e) {
        progress.note("Not resuming from " + file + ": " + e.getMessage());
      }
    }
    return checkpoint;
  }

  /** Tells whether a file is the checkpoint of any fit. */
  public static boolean isOne(Path file) {
    try {
      return ArchiveReader.read(file, root -> root.text("key")).has("stages");
    } catch (DataException e) {
      return false;
    }
  }

  /** Returns the state that a stage saved last. */
  public Optional<Section> find(String stage) {
    return Optional.ofNullable(stages.get(stage));
  }

  /** Tells whether enough time has passed for a save to be worth its cost. */
  public boolean due() {
    return next.used() >= 1;
  }

  /** Keeps the state of a stage, and writes the file if a save is due. */
  public void put(String stage, Section state) {
    if (file == null) {
      return;
    }
    stages.put(stage, state);
    if (due()) {
      Section root = Section.empty().put("key", key);
      stages.forEach(
          (name, saved) -> root.append("stages").put("name", name).putSection("state", saved));
      try {
        ArchiveWriter.write(root, file);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      next = Deadline.in(interval);
    }
  }
}
