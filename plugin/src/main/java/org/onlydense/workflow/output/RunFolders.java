package org.onlydense.workflow.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.FileStamp;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.Written;
import org.onlydense.rom.Model;

/** The runs that a glob names, and whether their solvers are still at work. */
public final class RunFolders {
  /**
   * A solver has stopped if it has written nothing for so many times the longest of its last
   * pauses.
   */
  private static final int PAUSES = 3;

  /** A frame that is cut off is taken as being written for this long, and then as damaged. */
  private static final Duration UNFINISHED = Duration.ofHours(1);

  /** The dates of one file that holds every frame show no pauses. */
  private static final Duration ONE_FILE = Duration.ofMinutes(1);

  private static final Duration WAIT = Duration.ofSeconds(5);

  private RunFolders() {}

  /** Returns each run under a name: the part of its path that the wildcards stand for. */
  public static Map<String, Path> named(Path glob, Predicate<Path> wanted) {
    List<Path> runs = ParticleRun.matching(glob).stream().filter(wanted).toList();
    if (runs.isEmpty()) {
      throw new InputException(glob, "no file or folder matches");
    }
    // Names follow from the glob alone, so they stay the same as runs are added.
    int[] wild =
        IntStream.range(0, glob.getNameCount())
            .filter(i -> !runs.get(0).getName(i).equals(glob.getName(i)))
            .toArray();
    Map<String, Path> named = new LinkedHashMap<>();
    for (Path run : runs) {
      Path part =
          wild.length == 0 ? run.getFileName() : run.subpath(wild[0], wild[wild.length - 1] + 1);
      named.put(String.valueOf(part), run);
    }
    return named;
  }

  /**
   * Tells whether a solver has finished with a run. If a few seconds would tell, it waits for them.
   *
   * @param quiet the time without a write after which any run is finished, or null to judge by its
   *     pace
   */
  public static boolean isFinished(Path run, @Nullable Duration quiet) {
    long left = unsure(run, quiet).toMillis();
    if (left <= 0 || left > WAIT.toMillis()) {
      return left <= 0;
    }
    String before = state(run);
    LockSupport.parkNanos(Duration.ofMillis(left).toNanos());
    return before.equals(state(run));
  }

  /** Returns text that changes whenever the run's files do. */
  public static String state(Path run) {
    return InputFiles.of(run.toString()).stream()
        .map(file -> FileStamp.of(file).toString())
        .collect(Collectors.joining());
  }

  /** Returns how much longer a run must stay as it is to count as finished. */
  private static Duration unsure(Path run, @Nullable Duration quiet) {
    if (Model.isNamed(run.toString())) {
      return Duration.ZERO;
    }
    if (quiet == null && isStarting(run)) {
      return UNFINISHED;
    }
    List<Instant> dates =
        InputFiles.of(run.toString()).stream()
            .map(file -> FileStamp.of(file).modified().toInstant())
            .sorted()
            .toList();
    if (dates.isEmpty()) {
      return Duration.ZERO;
    }
    // The clock of a file server may be ahead of ours.
    Duration age =
        Collections.max(
            List.of(Duration.ZERO, Duration.between(dates.get(dates.size() - 1), Instant.now())));
    if (quiet != null) {
      return quiet.minus(age);
    }
    // A frame may have many files, so the later half of them all is looked at.
    Duration needed =
        IntStream.range(Math.max(1, dates.size() / 2), dates.size())
            .mapToObj(i -> Duration.between(dates.get(i - 1), dates.get(i)).multipliedBy(PAUSES))
            .max(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
    if (needed.compareTo(age) <= 0 && age.compareTo(UNFINISHED) < 0) {
      try {
        Written written = ParticleRun.written(run.toString(), ReadOptions.defaults());
        needed =
            written.isCutOff() && written.frames().size() > 1
                ? UNFINISHED
                : dates.size() == 1 && written.frames().size() > 1 ? ONE_FILE : needed;
      } catch (InputException e) { // The command will name the fault.
        return needed.minus(age);
      }
    }
    return needed.minus(age);
  }

  /** Tells a new folder whose solver has written too few frames to show its pace. */
  private static boolean isStarting(Path run) {
    try {
      return Files.isDirectory(run)
          && FileStamp.of(run).modified().toInstant().plus(UNFINISHED).isAfter(Instant.now())
          && ParticleRun.written(run.toString(), ReadOptions.defaults()).frames().size() < 2;
    } catch (InputException e) {
      return e.mayBeUnfinished() && InputFiles.of(run.toString()).size() < 2;
    }
  }

  /** Returns the number of a run's frames, unless it cannot be listed. */
  public static Optional<Integer> frames(Path run) {
    try {
      return Optional.of(
          ParticleRun.written(run.toString(), ReadOptions.defaults()).frames().size());
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** Returns what some notes say of each damaged frame that was left out. */
  public static List<String> damaged(List<String> notes) {
    return notes.stream()
        .filter(note -> note.contains(ParticleRun.DAMAGED))
        .map(
            note ->
                note.substring(note.indexOf(ParticleRun.DAMAGED) + ParticleRun.DAMAGED.length()))
        .distinct()
        .toList();
  }
}
