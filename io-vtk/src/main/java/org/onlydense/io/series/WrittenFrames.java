package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.io.FileStamp;
import org.onlydense.io.InputException;
import org.onlydense.io.TimeSource;
import org.onlydense.io.Written;
import org.onlydense.io.format.LazyArray;

/** Tells how far a solver has got with the files of a series. */
final class WrittenFrames {
  private final List<FrameFiles> steps;
  private final int[] selected;
  private final Set<Path> sharedFiles;
  private final TimeSource timeSource;
  private final Formats formats;

  WrittenFrames(
      List<FrameFiles> steps,
      int[] selected,
      Set<Path> sharedFiles,
      TimeSource timeSource,
      Formats formats) {
    this.steps = steps;
    this.selected = selected;
    this.sharedFiles = sharedFiles;
    this.timeSource = timeSource;
    this.formats = formats;
  }

  /** Decodes all of a frame, and returns what went wrong. */
  static Optional<InputException> damage(FrameFiles step, Formats formats) {
    try {
      FrameData data = FrameAssembly.read(step, formats);
      data.points().load();
      data.arrays().values().forEach(LazyArray::load);
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e);
    }
  }

  Written written(Written.Ending ending) {
    return new Written(
        IntStream.range(0, steps.size()).mapToObj(this::entry).toList(), timeSource, ending);
  }

  Written.Ending ending() {
    int last = steps.size() - 1;
    if (damage(steps.get(last), formats).isPresent()) {
      return Written.Ending.DAMAGED;
    }
    try {
      IntUnaryOperator size = frame -> FrameAssembly.read(steps.get(frame), formats).size();
      int before = last > 0 ? size.applyAsInt(last - 1) : 0;
      return size.applyAsInt(last) >= before
          ? Written.Ending.WHOLE
          : size.applyAsInt(0) == before ? Written.Ending.SHORT : Written.Ending.SMALLER;
    } catch (InputException ofTheFrameBefore) {
      return Written.Ending.WHOLE;
    }
  }

  private Written.Entry entry(int frame) {
    FrameFiles step = steps.get(frame);
    // A file of many frames changes with each new one, so there a frame is known by its place.
    String version =
        step.parts().stream()
            .map(
                part ->
                    part.file().getFileName()
                        + " "
                        + (sharedFiles.contains(part.file())
                            ? part.step()
                            : FileStamp.of(part.file())))
            .collect(Collectors.joining("/"));
    return new Written.Entry(
        step.time(),
        selected[frame],
        Integer.toHexString((step.time() + version).hashCode()),
        FileStamp.of(step.file()).modified().toInstant());
  }
}
