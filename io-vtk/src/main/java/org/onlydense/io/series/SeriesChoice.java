package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.TimeSource;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Times;

/** Picks one of several series in a folder, joins them as parts of one run, or asks the user. */
record SeriesChoice(String input, Formats formats, List<Note> notes) {
  private static final int LISTED = 12;

  /** Bodies are of one frame if their times differ by less than this share of a step. */
  private static final double OF_STEP = 0.1;

  /** A series and its first frame, or the reason why that cannot be read. */
  private record Opened(
      Listing listing, @Nullable FrameData first, @Nullable InputException failure) {}

  Listing among(List<Listing> listings) {
    List<Opened> left = new ArrayList<>(listings.stream().map(this::opened).toList());
    if (left.stream().anyMatch(c -> c.failure == null && c.listing.steps().size() > 1)) {
      drop(
          left,
          c ->
              c.failure != null
                  && (c.listing.steps().size() == 1
                      || Formats.isTable(c.listing.steps().get(0).file())),
          "it cannot be read");
    }
    int longest = left.stream().mapToInt(c -> c.listing.steps().size()).max().orElseThrow();
    drop(left, c -> c.listing.steps().size() == 1 && longest > 1, "it is written only once");
    drop(left, c -> c.first != null && c.first.isMesh(), "it is a mesh or grid, not particles");
    List<Listing> rest = left.stream().map(Opened::listing).toList();
    if (rest.size() == 1) {
      return rest.get(0);
    }
    boolean together = belongTogether(left);
    String clash = together ? clash(rest) : "";
    if (!together || !clash.isEmpty()) {
      String choices =
          rest.stream().limit(LISTED).map(l -> "\n  " + l).collect(Collectors.joining());
      throw new InputException(
          input,
          "holds %d series%s; give one of them as the input, in quotes:%s%s"
              .formatted(rest.size(), clash, choices, rest.size() > LISTED ? "\n  ..." : ""));
    }
    return join(rest);
  }

  private Opened opened(Listing listing) {
    try {
      return new Opened(listing, FrameAssembly.read(listing.steps().get(0), formats), null);
    } catch (InputException e) {
      return new Opened(listing, null, e);
    }
  }

  /** Drops the series that match, unless all do. */
  private void drop(List<Opened> series, Predicate<Opened> unwanted, String reason) {
    List<Opened> dropped = series.stream().filter(unwanted).toList();
    if (dropped.size() < series.size()) {
      series.removeIf(unwanted);
      dropped.forEach(
          c -> notes.add(Note.ofLoss("\"" + c.listing.selector() + "\" is left out: " + reason)));
    }
  }

  /** Parts of one run lie in one folder, share their frames and do not occupy the same space. */
  private static boolean belongTogether(List<Opened> series) {
    Listing first = series.get(0).listing;
    List<FrameData> frames = new ArrayList<>();
    for (Opened opened : series) {
      Listing listing = opened.listing;
      boolean unnumbered =
          listing.steps().size() == 1
              && !FileNames.name(listing.steps().get(0).file()).matches(".*\\d.*\\..*");
      if (unnumbered
          || !sameFrames(first, listing)
          || !Objects.equals(home(first), home(listing))) {
        return false;
      }
      if (opened.first == null) {
        throw Objects.requireNonNull(opened.failure);
      }
      frames.add(opened.first);
    }
    for (int i = 0; i < frames.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (areRivals(frames.get(i), frames.get(j))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns words on two files that share a number but not their time, or nothing. */
  private String clash(List<Listing> listings) {
    int last =
        listings.stream().mapToInt(listing -> listing.steps().size()).min().orElseThrow() - 1;
    int[] frames = {0, last / 2, last};
    Listing first = null;
    double[] clock = {};
    for (Listing listing : listings) {
      double[] times =
          IntStream.of(frames).mapToDouble(frame -> statedTime(listing, frame)).toArray();
      // A time that stands still is no clock.
      if (!(times[1] > times[0] || times[2] > times[0])) {
        continue;
      }
      if (first == null) {
        first = listing;
        clock = times;
      }
      double step =
          times[2] > times[0] ? (times[2] - times[0]) / last : (times[1] - times[0]) / frames[1];
      for (int k = 0; k < frames.length; k++) {
        if (Math.abs(times[k] - clock[k]) > OF_STEP * step && !Times.agree(times[k], clock[k])) {
          return " that are written at different times (%s at %s, %s at %s)"
              .formatted(
                  FileNames.name(first.steps().get(frames[k]).file()),
                  clock[k],
                  FileNames.name(listing.steps().get(frames[k]).file()),
                  times[k]);
        }
      }
    }
    return "";
  }

  /** Returns NaN unless a frame is listed by its name, and states a time. */
  private double statedTime(Listing listing, int frame) {
    try {
      Double time =
          listing.source() == TimeSource.NUMBER || listing.source() == TimeSource.NAME
              ? formats.time(listing.steps().get(frame).file())
              : null;
      return time == null ? Double.NaN : time;
    } catch (InputException reportedOnReading) {
      return Double.NaN;
    }
  }

  private static @Nullable Path home(Listing listing) {
    return (listing.indexes().isEmpty() ? listing.steps().get(0).file() : listing.indexes().get(0))
        .getParent();
  }

  /** One of them may be a frame ahead: the solver writes one file after the other. */
  private static boolean sameFrames(Listing a, Listing b) {
    int common = Math.min(a.steps().size(), b.steps().size());
    return Math.abs(a.steps().size() - b.steps().size()) <= (common > 2 ? 1 : 0)
        && Arrays.equals(a.times(), 0, common, b.times(), 0, common);
  }

  /** Two series that fill the same box are likely two runs, or two outputs of one run. */
  private static boolean areRivals(FrameData a, FrameData b) {
    if (a.size() == 0 || b.size() == 0) {
      return false;
    }
    if (a.size() == b.size() && FrameAssembly.complement(a.blocks().get(0), b.blocks().get(0))) {
      return false;
    }
    double[] one = Fingerprint.box(a.points().load());
    double[] other = Fingerprint.box(b.points().load());
    double reach =
        IntStream.range(0, 3).mapToDouble(axis -> one[axis + 3] - one[axis]).max().orElseThrow();
    return IntStream.range(0, 6).allMatch(i -> Math.abs(one[i] - other[i]) <= 0.01 * reach)
        && (a.size() == b.size() || a.arrays().keySet().equals(b.arrays().keySet()));
  }

  private Listing join(List<Listing> listings) {
    int frames = listings.stream().mapToInt(listing -> listing.steps().size()).min().orElseThrow();
    // Files of many steps whose names differ only in a number are ranks, and not bodies.
    boolean ranks =
        listings.stream()
                .allMatch(
                    l ->
                        l.indexes().isEmpty()
                            && l.selector().equals(l.steps().get(0).file().toString()))
            && listings.stream()
                    .map(l -> FileNames.body(l.steps().get(0).file()))
                    .distinct()
                    .count()
                == 1;
    List<FrameFiles> steps = new ArrayList<>();
    for (int frame = 0; frame < frames; frame++) {
      List<FramePart> parts = new ArrayList<>();
      for (Listing listing : listings) {
        listing
            .steps()
            .get(frame)
            .parts()
            .forEach(part -> parts.add(part.within(listing.selector(), !ranks)));
      }
      steps.add(new FrameFiles(listings.get(0).steps().get(frame).time(), parts));
    }
    if (listings.stream().anyMatch(listing -> listing.steps().size() > frames)) {
      notes.add(
          Note.ofLoss(
              "the last frame is left out: some of its files are missing, so the solver may still be writing it"));
    }
    notes.add(
        Note.of(
            "joined as one run: "
                + listings.stream()
                    .map(l -> FileNames.name(Path.of(l.selector())))
                    .collect(Collectors.joining(", "))));
    listings.forEach(listing -> notes.addAll(listing.notes()));
    List<Path> indexes = listings.stream().flatMap(listing -> listing.indexes().stream()).toList();
    return new Listing(
        input, steps, listings.get(0).source(), indexes, List.of(), listings.get(0).refusal());
  }
}
