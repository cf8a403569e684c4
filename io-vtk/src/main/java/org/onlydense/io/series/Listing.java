package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.io.TimeSource;
import org.onlydense.io.format.Note;

/**
 * A series as its index or its file names give it, before any data is read.
 *
 * @param selector what a user would type to get just this series
 * @param indexes the index files it came from
 * @param refusal why its own times cannot be fitted, or empty
 */
record Listing(
    String selector,
    List<FrameFiles> steps,
    TimeSource source,
    List<Path> indexes,
    List<Note> notes,
    String refusal) {
  static Listing of(
      String selector, FrameTimes clock, TimeSource source, List<Path> indexes, List<Note> notes) {
    return new Listing(
        selector,
        clock.frames(),
        clock.refusal().isEmpty() ? source : TimeSource.NUMBER,
        indexes,
        notes,
        clock.refusal());
  }

  double[] times() {
    return FrameFiles.times(steps);
  }

  Listing with(List<FrameFiles> newSteps, TimeSource newSource) {
    return new Listing(selector, newSteps, newSource, indexes, notes, "");
  }

  /** Returns this listing as that of other indexes too, which add nothing to it. */
  Listing covering(List<Path> others) {
    List<Path> all = Stream.concat(indexes.stream(), others.stream()).distinct().toList();
    return new Listing(selector, steps, source, all, notes, refusal);
  }

  Listing noting(List<Note> more) {
    return new Listing(
        selector,
        steps,
        source,
        indexes,
        Stream.concat(notes.stream(), more.stream()).toList(),
        refusal);
  }

  /** Lists one file: a frame, or all the steps that it holds. */
  static Listing ofFile(Path file, Formats formats) {
    double[] times = formats.steps(file);
    boolean stated = times.length > 0 && Arrays.stream(times).allMatch(Double::isFinite);
    stated &= times.length == 1 || Arrays.stream(times).anyMatch(time -> time != times[0]);
    List<FrameFiles> steps = new ArrayList<>();
    for (int i = 0; i < Math.max(1, times.length); i++) {
      steps.add(new FrameFiles(stated ? times[i] : i, List.of(FramePart.whole(file, i))));
    }
    List<Note> notes = new ArrayList<>();
    TimeSource source = stated && !formats.countsSteps(file) ? TimeSource.FILE : TimeSource.NUMBER;
    return of(file.toString(), FrameTimes.of(steps, formats, notes), source, List.of(), notes);
  }

  @Override
  public String toString() {
    return "\"%s\" (%d frame%s)".formatted(selector, steps.size(), steps.size() == 1 ? "" : "s");
  }
}
