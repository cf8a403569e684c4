package org.onlydense.io.format.d3plot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Source;

/** The files d3plot, d3plot01 and so on, and where their states lie. */
final class Family {
  /** Where a state starts, and whether all of it has been written. */
  record Place(Words words, long start, double time, boolean isWhole) {}

  final Geometry geometry;
  final StateLayout layout;
  final List<Path> files;
  final List<Place> states = new ArrayList<>();

  /** Whether this family's writer ends what it has written with a mark. */
  private boolean marks;

  Family(Path first) {
    files = files(first);
    Words head = Words.first(first);
    geometry = new Geometry(new Control(head));
    layout = new StateLayout(geometry);
    long start = geometry.end();
    marks = geometry.isMarked();
    // What is too short for a state is a section of titles that is not known here.
    if (head.filled() - start >= (files.size() == 1 ? 1 : layout.length)) {
      long padded = Words.nextBlock(start);
      boolean skips =
          padded <= head.size()
              && Arrays.stream(head.integers(start, padded - start).toDoubles())
                  .allMatch(word -> word == 0);
      // The first state may start with zeros too: its time and its energies.
      addStates(
          head,
          skips && (fills(head, padded) || !fills(head, start)) ? padded : start,
          files.size() == 1);
    }
    for (int i = 1; i < files.size(); i++) {
      addStates(head.sibling(files.get(i)), 0, i == files.size() - 1);
    }
    if (states.isEmpty()) {
      throw InputException.incomplete(
          first,
          "holds the geometry alone; the states are in "
              + first.getFileName()
              + "01 and the files after it");
    }
  }

  private static List<Path> files(Path first) {
    String name = FileNames.name(first);
    if (Files.exists(first.resolveSibling(name + "aa"))) {
      throw new InputException(
          first, "is a d3plot with an adaptive mesh (" + name + "aa), a layout that is not read");
    }
    Pattern member = Pattern.compile(Pattern.quote(name) + "\\d{2,9}");
    try (Stream<Path> siblings = Files.list(first.toAbsolutePath().resolveSibling(""))) {
      return Stream.concat(
              Stream.of(first),
              siblings
                  .map(FileNames::name)
                  .filter(member.asMatchPredicate())
                  .sorted(
                      Comparator.comparingInt(
                          other -> Integer.parseInt(other.substring(name.length()))))
                  .map(first::resolveSibling))
          .toList();
    } catch (IOException e) {
      throw Source.failure(first, e);
    }
  }

  /** Tells whether whole states fill a file from a position on. */
  private boolean fills(Words words, long start) {
    long end = words.filled();
    return (end - start - (words.isMark(end - 1) ? 1 : 0)) % layout.length == 0;
  }

  /** A last state that is cut off is listed too, so that reading it says how to leave it out. */
  private void addStates(Words words, long start, boolean last) {
    long end = words.filled();
    boolean closed = words.isMark(end - 1);
    long filled = Math.max(0, end - start - (closed ? 1 : 0));
    long count = (filled + layout.length - 1) / layout.length;
    if (closed
        ? filled % layout.length != 0
        : !last && start + count * layout.length > words.size()) {
      throw words.damaged(
          "its %d words are no whole number of the states of %d words that the header describes"
              .formatted(filled, layout.length));
    }
    Limits.count(words.path(), states.size() + count, Limits.FRAMES, "states");
    double before = Double.NEGATIVE_INFINITY;
    for (long at = start; at < start + filled; at += layout.length) {
      double time = words.reals(at, 1).getDouble(0);
      if (!Double.isFinite(time) || time < before) {
        throw words.damaged("a state has the time " + time);
      }
      // Room that is set aside reads as zeros, which only a mark tells from a state's own.
      states.add(new Place(words, at, time, at + layout.length <= (marks ? end : words.size())));
      before = time;
    }
    marks = count == 0 ? marks : closed;
  }
}
