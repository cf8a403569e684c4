package org.onlydense.io.format.xdmf;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.Times;
import org.onlydense.io.format.hdf.HdfContents;
import org.onlydense.io.format.hdf.HdfFormat;

/**
 * The HDF5 and binary files of a run, and what its grids read of them. Several XDMF files may share
 * one, so this outlives each of them.
 */
final class HeavyData {
  private static final String UNLISTED = "no grid of the XDMF file lists it";

  /**
   * A file is looked at again when another XDMF file lists more of it, but not for every step. An
   * earlier look can only have named too much.
   */
  private static final int MOST_AUDITS = 8;

  private final HdfFormat hdf;
  private final Map<Path, Store> spellings = new ConcurrentHashMap<>();
  private final Map<Path, Store> stores = new ConcurrentHashMap<>();
  private final NavigableSet<Double> times = new ConcurrentSkipListSet<>();

  HeavyData(HdfFormat hdf) {
    this.hdf = hdf;
  }

  Store store(DataItems.Location at) {
    return spellings.computeIfAbsent(
        at.file(),
        file ->
            stores.computeIfAbsent(
                DataItems.canonical(file), unused -> new Store(file, at.isBinary())));
  }

  void addTime(double time) {
    times.add(time);
  }

  private boolean statesTime(HdfContents.Label label) {
    double slack = Times.ROUNDING * Math.abs(label.value());
    Double time = times.ceiling(label.value() - slack);
    return label.name().matches("(?i)t|.*time.*") && time != null && time <= label.value() + slack;
  }

  /** One file. */
  final class Store {
    private final Path file;
    private final boolean binary;
    private final Map<String, Coverage> read = new HashMap<>();
    private final Set<Path> kept = new HashSet<>();
    private SharedNotes.@Nullable Step firstUser;
    private @Nullable SharedNotes losses;
    private @Nullable Double time;
    private int audits;

    private Store(Path file, boolean binary) {
      this.file = file;
      this.binary = binary;
    }

    synchronized void add(
        SharedNotes.Step user,
        DataItems.Location at,
        Coverage.View view,
        @Nullable Hyperslab slab) {
      if (read.computeIfAbsent(at.dataset(), unused -> new Coverage()).add(view, slab)
          && audits < MOST_AUDITS) {
        losses = null;
      }
      if (firstUser == null) {
        firstUser = user;
      } else if (!binary && !firstUser.equals(user) && kept.add(at.file()) && Files.exists(file)) {
        // Opening a file of many steps costs as much as it has steps.
        hdf.keep(at.file());
      }
    }

    /** Returns the time in the file's attributes, or NaN unless they give just one. */
    synchronized double time() {
      if (time == null) {
        double[] found = new double[0];
        try {
          if (!binary && Files.exists(file)) {
            found =
                HdfContents.of(hdf, file).attributes().stream()
                    .filter(label -> Times.isTimeName(label.name()))
                    .mapToDouble(HdfContents.Label::value)
                    .distinct()
                    .toArray();
          }
        } catch (InputException reportedOnReading) {
          // Then it states none.
        }
        time = found.length == 1 ? found[0] : Double.NaN;
      }
      return time;
    }

    synchronized boolean isRead(String dataset) {
      return read.containsKey(dataset);
    }

    synchronized SharedNotes losses() {
      if (losses == null) {
        Set<Note> notes = new LinkedHashSet<>();
        try {
          if (binary) {
            noteBytes(notes);
          } else if (Files.exists(file)) {
            noteContents(HdfContents.of(hdf, file), notes);
          }
        } catch (InputException e) {
          notes.add(Note.ofLoss("what no grid lists of " + name() + " is unknown, and left out"));
        }
        losses = new SharedNotes(notes);
        audits++;
      }
      return losses;
    }

    /** Without the numbers, so that the files of all steps share a note. */
    private String name() {
      return FileNames.name(file).replaceAll("(?<!\\.h|\\.hdf)\\d+", "*");
    }

    private void noteBytes(Set<Note> notes) {
      if (Files.exists(file)
          && !read.getOrDefault("/", new Coverage()).coversBytes(Source.binary(file).size())) {
        notes.add(Note.ofLoss("the bytes of " + name() + " that no grid lists are left out"));
      }
    }

    /** The lists are often made by a script that knows only some of the solver's arrays. */
    private void noteContents(HdfContents contents, Set<Note> notes) {
      Set<String> groups = new HashSet<>();
      read.keySet().forEach(path -> groups.add(group(path)));
      Set<Long> whole = new HashSet<>();
      for (HdfContents.Data data : contents.datasets()) {
        Coverage coverage = read.get(data.path());
        if (data.shape().contains(0L) || (coverage != null && coverage.covers(data.shape()))) {
          whole.add(data.address());
        }
      }
      List<HdfContents.Data> lost =
          contents.datasets().stream().filter(data -> !whole.contains(data.address())).toList();
      for (HdfContents.Data data : lost) {
        String group = group(data.path());
        String name =
            (groups.contains(group) ? "" : group.substring(1).replaceAll("\\d+", "*"))
                + data.path().substring(group.length());
        notes.add(
            isRead(data.path())
                ? Note.ofLoss(
                    "the part of the data set "
                        + Numbers.quote(name)
                        + " that no grid lists is left out")
                : SharedNotes.ofArray(name, UNLISTED));
      }
      contents.attributes().stream()
          .filter(label -> !statesTime(label))
          .map(label -> "the HDF5 attribute " + Numbers.quote(label.name()) + " is left out")
          .sorted()
          .forEach(text -> notes.add(Note.ofLoss(text)));
    }
  }

  private static String group(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }
}
