package org.onlydense.io.series;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.FrameRange;
import org.onlydense.io.InputException;
import org.onlydense.io.InputWatch;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.TimeSource;
import org.onlydense.io.Written;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Times;
import org.onlydense.io.format.xdmf.XdmfFormat;

/** The frames of a run with their times, before particles are matched across them. */
public final class Series implements AutoCloseable {
  public static final Note REPLACED_TIMES =
      Note.ofLoss("the times that the files state are left out: --dt replaces them");

  private static final int FEWEST_TO_FIT = 3;
  private final Formats formats;
  private final Listing all;
  private final List<FrameFiles> steps;
  private final int[] selected;
  private final int stride;
  private final int unselected;
  private final Set<NotGiven> notGiven;

  /** The files that hold more than one frame. */
  private final Set<Path> sharedFiles;

  private @Nullable Mending mending;
  private final InputWatch watch = new InputWatch();
  private final Set<Path> watched = ConcurrentHashMap.newKeySet();

  private Series(
      Formats formats,
      Listing all,
      List<FrameFiles> steps,
      int[] selected,
      int stride,
      int unselected,
      Set<NotGiven> notGiven) {
    this.notGiven = notGiven;
    this.formats = formats;
    this.all = all;
    this.steps = steps;
    this.selected = selected;
    this.stride = stride;
    this.unselected = unselected;
    sharedFiles =
        all.steps().stream()
            .flatMap(step -> step.parts().stream())
            .filter(part -> part.step() > 0)
            .map(FramePart::file)
            .collect(Collectors.toSet());
  }

  public static Series open(String input, ReadOptions options) {
    var formats = new Formats(options.reader());
    try {
      return open(input, options, formats);
    } catch (RuntimeException e) {
      formats.close();
      throw e;
    }
  }

  private static Series open(String input, ReadOptions options, Formats formats) {
    Listing listed = Discovery.find(input, formats);
    Limits.count(input, listed.steps().size(), Limits.FRAMES, "frames");
    int[] selected = options.frames().indices(listed.steps().size());
    if (selected.length == 0) {
      throw new InputException(
          input, "--frames selects none of its " + listed.steps().size() + " frames");
    }
    int unselected = listed.steps().size() - selected.length;
    if (options.skipDamaged()) {
      List<Note> damaged = new ArrayList<>();
      List<FrameFiles> steps = listed.steps();
      selected =
          IntStream.of(selected)
              .filter(
                  frame ->
                      WrittenFrames.damage(steps.get(frame), formats)
                          .map(e -> damaged.add(Note.ofLoss(ParticleRun.DAMAGED + e.getMessage())))
                          .isEmpty())
              .toArray();
      if (selected.length == 0) {
        throw new InputException(input, "every frame is damaged");
      }
      listed = listed.noting(damaged);
    }
    Set<NotGiven> notGiven = OwnOutputs.notGiven(listed.steps().get(selected[0]).file(), formats);
    boolean numbered = notGiven.contains(NotGiven.TIME);
    Listing found = numbered ? listed.with(listed.steps(), TimeSource.NUMBER) : listed;
    Double dt = options.dt();
    Listing all = dt == null ? found : spaced(found, dt);
    var series =
        new Series(
            formats,
            all,
            Arrays.stream(selected).mapToObj(all.steps()::get).toList(),
            selected,
            options.frames().step(),
            unselected,
            notGiven);
    for (int frame = 0; frame < selected.length && !found.indexes().isEmpty(); frame++) {
      series.guarded(
          frame,
          step -> {
            step.parts()
                .forEach(part -> FileNames.requireListed(found.indexes().get(0), part.file()));
            return step;
          });
    }
    // XDMF files may share their data, so what none of them lists is known only after them all.
    series.steps.stream()
        .flatMap(step -> step.parts().stream())
        .map(FramePart::file)
        .filter(XdmfFormat::isNamed)
        .distinct()
        .forEach(file -> members(file, formats));
    boolean untimed =
        series.timeSource() == TimeSource.NUMBER || series.timeSource() == TimeSource.NAME;
    return untimed && !numbered ? series.withTimesOfFiles() : series;
  }

  /** Frames are {@code dt} apart, except where evenly spaced numbers show one to be missing. */
  private static Listing spaced(Listing listing, double dt) {
    double[] numbers = listing.times();
    double unit =
        IntStream.range(1, numbers.length)
            .mapToDouble(i -> numbers[i] - numbers[i - 1])
            .min()
            .orElse(1);
    boolean counted =
        listing.source() == TimeSource.NUMBER
            && Arrays.stream(numbers).allMatch(number -> (number - numbers[0]) % unit == 0)
            && (numbers[numbers.length - 1] - numbers[0]) / unit < 2 * numbers.length;
    List<FrameFiles> steps =
        IntStream.range(0, numbers.length)
            .mapToObj(
                i ->
                    listing
                        .steps()
                        .get(i)
                        .at(dt * (counted ? (numbers[i] - numbers[0]) / unit : i)))
            .toList();
    boolean replaced =
        listing.source() == TimeSource.NUMBER
            ? !listing.refusal().isEmpty()
            : IntStream.range(0, numbers.length)
                .anyMatch(i -> !Times.agree(numbers[i], steps.get(i).time()));
    return listing
        .with(steps, TimeSource.OPTION)
        .noting(replaced ? List.of(REPLACED_TIMES) : List.of());
  }

  private Series withTimesOfFiles() {
    List<FrameFiles> timed = new ArrayList<>();
    for (int frame = 0; frame < size(); frame++) {
      Double time =
          guarded(frame, step -> Optional.ofNullable(formats.time(step.file()))).orElse(null);
      if (time == null) {
        return frame == 0
            ? this
            : noting(
                steps.get(frame).file().getFileName()
                    + " states no time, so no file's time is used");
      }
      timed.add(steps.get(frame).at(time));
    }
    List<Note> restarts = new ArrayList<>();
    FrameTimes clock = FrameTimes.of(timed, formats, restarts);
    if (size() > 1
        && (!clock.refusal().isEmpty() || clock.frames().size() < Math.max(2, size() / 2))) {
      return noting("the times in the files repeat, so they are not used");
    }
    Map<List<FramePart>, Integer> numbers = new HashMap<>();
    IntStream.range(0, size())
        .forEach(frame -> numbers.put(steps.get(frame).parts(), selected[frame]));
    return new Series(
        formats,
        all.with(all.steps(), TimeSource.FILE).noting(restarts),
        clock.frames(),
        clock.frames().stream().mapToInt(frame -> numbers.getOrDefault(frame.parts(), 0)).toArray(),
        stride,
        unselected,
        notGiven);
  }

  private Series noting(String note) {
    return new Series(
        formats, all.noting(List.of(Note.of(note))), steps, selected, stride, unselected, notGiven);
  }

  public int size() {
    return steps.size();
  }

  public double[] times() {
    return FrameFiles.times(steps);
  }

  /** Returns the time between two frames, or NaN if time has no units. */
  public double interval(int from, int to) {
    return timeSource() == TimeSource.NUMBER
        ? Double.NaN
        : steps.get(to).time() - steps.get(from).time();
  }

  public TimeSource timeSource() {
    return all.source();
  }

  /** Returns what a series of ours says that its source lacked. */
  public Set<NotGiven> notGiven() {
    return notGiven;
  }

  public List<Note> notes() {
    boolean stated = timeSource() != TimeSource.NUMBER && timeSource() != TimeSource.OPTION;
    return Stream.concat(
            all.notes().stream(),
            FrameTimes.unevenByRounding(times()).filter(note -> stated).map(Note::of).stream())
        .toList();
  }

  /** Returns how many frames {@code --frames} leaves out. */
  public int unselected() {
    return unselected;
  }

  /** Returns a frame's first file. */
  public Path file(int frame) {
    return steps.get(frame).file();
  }

  /** Returns the option that keeps the selection, but ends it earlier. */
  private String slice(int stop) {
    int first = selected[0];
    return "--frames " + (first == 0 ? "" : first) + ":" + stop + (stride == 1 ? "" : ":" + stride);
  }

  /** Returns advice on leaving out a bad frame and the later ones, if enough are left to fit. */
  public Optional<String> endBefore(int frame) {
    return frame < FEWEST_TO_FIT
        ? Optional.empty()
        : Optional.of("End the run before it with " + slice(selected[frame]));
  }

  /** Marks a fault as the solver's, from a frame on. */
  public InputException from(int frame, InputException fault) {
    return fault.after(new FrameRange(selected[0], selected[frame], stride));
  }

  /** Returns why the times cannot be fitted, if so. */
  public Optional<InputException> problem() {
    return Optional.of(all.refusal())
        .filter(cause -> !cause.isEmpty())
        .map(cause -> new InputException(all.selector(), cause));
  }

  /** Returns a frame's number before {@code --frames} was applied. */
  public int number(int frame) {
    return selected[frame];
  }

  /** Returns every file of the input, also those of frames that were not selected. */
  public List<Path> files() {
    return files(all.indexes(), all.steps(), formats);
  }

  /** Returns the files that opening an input would use, as far as they can be found. */
  public static List<Path> files(String input) {
    try (var formats = new Formats(ReadOptions.Reader.AUTO)) {
      Path path = Path.of(input);
      if (Files.isRegularFile(path) && !FileNames.isIndex(path)) {
        // Finding its frames could take a pass over the file.
        return files(
            List.of(), List.of(new FrameFiles(0, List.of(FramePart.whole(path, 0)))), formats);
      }
      Listing found = Discovery.find(input, formats);
      return files(found.indexes(), found.steps(), formats);
    } catch (InputException | InvalidPathException reportedOnOpening) {
      return List.of();
    }
  }

  private static List<Path> files(List<Path> indexes, List<FrameFiles> frames, Formats formats) {
    List<Path> parts =
        frames.stream()
            .flatMap(frame -> frame.parts().stream())
            .map(FramePart::file)
            .distinct()
            .toList();
    return Stream.of(
            indexes.stream(),
            parts.stream(),
            parts.stream().flatMap(file -> members(file, formats)))
        .flatMap(files -> files)
        .distinct()
        .toList();
  }

  private static Stream<Path> members(Path file, Formats formats) {
    try {
      return formats.files(file).stream();
    } catch (InputException reportedOnReading) {
      return Stream.empty();
    }
  }

  /** Lists the frames of a run that may be growing, and decodes only the last. */
  public static Written written(String input, ReadOptions options) {
    try (Series series = open(input, options)) {
      WrittenFrames frames = series.written();
      return frames.written(frames.ending());
    } catch (InputException e) {
      // Too little of the last frame may be there to show its time.
      try (Series before = open(input, options.withFrames(new FrameRange(0, -1, 1)))) {
        return before.written().written(Written.Ending.UNLISTED);
      } catch (InputException notOfTheLast) {
        throw e;
      }
    }
  }

  private WrittenFrames written() {
    return new WrittenFrames(steps, selected, sharedFiles, timeSource(), formats);
  }

  /** Returns the files of the frames that have been read. */
  public InputWatch watch() {
    return watch;
  }

  private void watch(FrameFiles step) {
    for (FramePart part : step.parts()) {
      if (watched.add(part.file())) {
        boolean many = sharedFiles.contains(part.file());
        Stream.concat(Stream.of(part.file()), members(part.file(), formats))
            .forEach(file -> watch.add(file, many));
      }
    }
  }

  /** Opens a frame and applies a function that reads from it. */
  public <T> T read(int frame, Function<FrameData, T> reader) {
    watch(steps.get(frame));
    return guarded(frame, step -> reader.apply(mended(FrameAssembly.read(step, formats))));
  }

  /** What only the run as a whole shows of its frames. */
  private record Mending(boolean swapsPoints, Map<String, Note> extras, boolean overlaps) {}

  private FrameData mended(FrameData frame) {
    Mending how = mending(frame);
    return how == null
        ? frame
        : Halos.without(
            (how.swapsPoints ? MovingColumns.asPoints(frame) : frame).without(how.extras),
            how.overlaps);
  }

  /** The first frame with particles decides for all, and it is the first to be read. */
  private synchronized @Nullable Mending mending(FrameData frame) {
    if (mending == null && frame.size() > 0) {
      Supplier<FrameData> last = () -> FrameAssembly.read(steps.get(size() - 1), formats);
      // A lone frame is compared with one that was not selected.
      Supplier<FrameData> other =
          size() > 1
              ? last
              : () ->
                  FrameAssembly.read(
                      all.steps().get(selected[0] == 0 ? all.steps().size() - 1 : 0), formats);
      mending =
          new Mending(
              MovingColumns.arePositions(frame, other),
              Extras.find(frame, last),
              Halos.overlap(frame));
    }
    return mending;
  }

  @Override
  public void close() {
    formats.close();
  }

  private <T> T guarded(int frame, Function<FrameFiles, T> action) {
    try {
      return action.apply(steps.get(frame));
    } catch (InputException e) {
      boolean last = selected[frame] == all.steps().size() - 1 && selected[frame] > 0;
      throw last && e.mayBeUnfinished()
          ? from(frame, e)
              .adding(
                  "This is the last frame, so the solver may still be writing it; leave it out with "
                      + slice(-1))
          : e;
    }
  }

  /** Returns the files and folders that a glob names. */
  public static List<Path> matching(Path glob) {
    try {
      return Files.exists(glob) ? List.of(glob) : Folders.matches(glob, true);
    } catch (PatternSyntaxException e) {
      throw new InputException(glob, "is not a usable glob", e);
    }
  }
}
