package org.onlydense.io.series;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.onlydense.io.InputException;
import org.onlydense.io.OwnSeries;
import org.onlydense.io.Spreadsheet;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.dump.DumpFormat;
import org.onlydense.io.format.xdmf.XdmfFormat;

/** Turns what the user typed (an index, a folder, a glob or a file) into one series. */
final class Discovery {
  private static final Pattern COMPANION =
      Pattern.compile("(?i).*(bounding.?box|bbox|_ranks[_.]).*");
  private static final int DEEPEST = 2;

  /** More files than this in a folder are not all the inputs of a solver. */
  private static final int MOST_LONE_FILES = 16;

  private final Formats formats;
  private final SnapshotParts snapshots;
  private final String input;
  private final List<Note> notes = new ArrayList<>();

  private Discovery(String input, Formats formats) {
    this.input = input;
    this.formats = formats;
    snapshots = new SnapshotParts(formats);
  }

  static Listing find(String input, Formats formats) {
    var discovery = new Discovery(input, formats);
    try {
      return discovery.find().noting(discovery.notes);
    } catch (InvalidPathException | PatternSyntaxException e) {
      throw new InputException(input, "is not a usable path or glob", e);
    }
  }

  private Listing find() {
    Path path = Path.of(input);
    if (Files.isDirectory(path)) {
      List<Path> files =
          orRunBelow(path, candidates(path, DEEPEST, depth -> Folders.files(path, depth)));
      if (!files.isEmpty()) {
        return orParcels(path, choose(path, files));
      }
      Folders.files(path, 1).forEach(Formats::refuseNumpy);
      throw InputException.incomplete(
          input,
          "holds no VTK, HDF5 or CSV files, and no LAMMPS dumps, d3plot, XDMF or Gadget snapshots");
    }
    if (Files.exists(path)) {
      if (FileNames.isIndex(path)) {
        return IndexFiles.read(path, formats);
      }
      return snapshots.behind(path).isEmpty()
          ? Listing.ofFile(snapshots.stored(path), formats)
          : choose(path.resolveSibling(""), List.of(path));
    }
    if (!Folders.isGlob(input)) {
      throw new InputException(input, "no such file or folder");
    }
    List<Path> matches = Folders.matches(path);
    if (matches.isEmpty()) {
      throw InputException.incomplete(input, "no file matches");
    }
    List<Path> known = candidates(Folders.base(path), 1, depth -> matches);
    return choose(Folders.base(path), known.isEmpty() ? matches : known);
  }

  private Listing orParcels(Path root, Listing own) {
    List<Listing> clouds = new Parcels(formats).below(root, own, this::inFolder);
    if (clouds.isEmpty()) {
      return own;
    }
    notes.add(
        Note.ofLoss(
            "\""
                + own.selector()
                + "\" is left out: it is a fixed mesh, and \""
                + clouds.get(0).selector()
                + "\" has particles; name it to read it"));
    return new SeriesChoice(input, formats, notes).among(clouds);
  }

  private Optional<Listing> inFolder(Path folder) {
    try {
      List<Path> files = usable(OwnOutputs.among(Folders.files(folder, 1)).others());
      var inner = new Discovery(folder.toString(), formats);
      return files.isEmpty()
          ? Optional.empty()
          : Optional.of(inner.choose(folder, files).noting(inner.notes));
    } catch (InputException noSeries) {
      return Optional.empty();
    }
  }

  /**
   * Returns the usable files of the first level that has any. What OnlyDense wrote, and tables that
   * are no series of frames, count only if no other run is there.
   */
  private List<Path> candidates(Path root, int levels, IntFunction<List<Path>> atDepth) {
    List<OwnSeries> series = new ArrayList<>();
    List<Path> simulated = List.of();
    List<Path> ours = List.of();
    List<Path> tables = List.of();
    for (int depth = 1; depth <= levels; depth++) {
      OwnOutputs sorted = OwnOutputs.among(atDepth.apply(depth));
      series.addAll(sorted.series());
      simulated = simulated.isEmpty() ? usable(sorted.simulated()) : simulated;
      ours = ours.isEmpty() ? usable(sorted.all()) : ours;
      List<Path> others = usable(sorted.others());
      boolean unrivalled = ours.isEmpty() && tables.stream().noneMatch(Discovery::mayHoldParticles);
      if ((unrivalled && others.stream().anyMatch(file -> !Formats.isTable(file)))
          || (isRun(root, others) && isApart(series, others))) {
        series.forEach(
            own ->
                notes.add(
                    Note.of(
                        root.relativize(own.index())
                            + " is left out: OnlyDense wrote it; name it to read it")));
        FileFamily.group(root, tables)
            .forEach(
                family ->
                    notes.add(
                        Note.ofLoss(
                            "\""
                                + family.selector()
                                + "\" is left out: it is no series of frames")));
        return others;
      }
      tables =
          unrivalled && (tables.isEmpty() || others.stream().anyMatch(Discovery::mayHoldParticles))
              ? others
              : tables;
    }
    return ours.isEmpty() || tables.stream().anyMatch(Discovery::mayHoldParticles)
        ? tables
        : simulated.isEmpty() ? ours : simulated;
  }

  /** Lone frames in a folder, such as initial conditions, give way to one run in a folder below. */
  private List<Path> orRunBelow(Path root, List<Path> files) {
    if (files.isEmpty() || files.size() > MOST_LONE_FILES || !areLoneFrames(root, files)) {
      return files;
    }
    Set<Path> pieces =
        files.stream()
            .flatMap(file -> formats.files(file).stream())
            .map(Path::normalize)
            .collect(Collectors.toSet());
    List<Path> below =
        usable(
            OwnOutputs.among(Folders.files(root, DEEPEST)).others().stream()
                .filter(file -> !pieces.contains(file.normalize()))
                .toList());
    if (below.isEmpty() || Formats.isTable(below.get(0)) || !isRun(root, snapshots.firsts(below))) {
      return files;
    }
    try {
      Listing run = new Discovery(input, formats).choose(root, below);
      if (run.steps().size() < 2) {
        return files;
      }
      FileFamily.group(root, files)
          .forEach(
              family ->
                  notes.add(
                      Note.ofLoss(
                          "\"%s\" is left out: it is one frame, and %s is a run; name it to read it"
                              .formatted(family.selector(), run))));
      return below;
    } catch (InputException e) {
      notes.add(
          Note.of(
              "only one frame is read, and there are more in folders such as "
                  + below.get(0).getParent()
                  + "; name one to read it"));
      return files;
    }
  }

  /** Damaged files are no lone frames, or their fault would go unsaid. */
  private boolean areLoneFrames(Path root, List<Path> files) {
    try {
      return files.stream().allMatch(file -> root.resolve(FileNames.name(file)).equals(file))
          && files.stream().allMatch(Discovery::mayHoldParticles)
          && !isRun(root, snapshots.firsts(files))
          && files.stream()
              .allMatch(file -> formats.steps(file).length < 2 && !formats.files(file).isEmpty());
    } catch (InputException reportedOnReading) {
      return false;
    }
  }

  /** A solver that names its frames as we do may have written some of them over ours. */
  private static boolean isApart(List<OwnSeries> series, List<Path> others) {
    return others.stream().map(FileNames::name).noneMatch(OwnSeries.FRAME.asMatchPredicate())
        || series.stream().allMatch(OwnSeries::isIntact);
  }

  private static boolean mayHoldParticles(Path file) {
    return !Formats.isTable(file) || Spreadsheet.has(file, List.of());
  }

  /** Tells whether usable files are several frames, and not a wall or a table of remarks. */
  private boolean isRun(Path root, List<Path> files) {
    return files.stream().anyMatch(FileNames::isIndex)
        || FileFamily.group(root, files).stream().map(FileFamily::files).anyMatch(this::areFrames);
  }

  /** Damaged frames count too, or something else would be read in their place without a word. */
  private boolean areFrames(List<Path> family) {
    try {
      return family.stream().anyMatch(Discovery::mayHoldParticles)
          && (family.size() > 1 || formats.steps(family.get(0)).length > 1);
    } catch (InputException e) {
      return false;
    }
  }

  /** Returns the indexes if there are any, else the data files; tables come last. */
  private List<Path> usable(List<Path> files) {
    // SWIFT's snapshots have exact times, which the XDMF beside them rounds.
    boolean described =
        files.stream().anyMatch(XdmfFormat::isNamed)
            && files.stream().filter(Formats::isHdf).limit(1).noneMatch(formats::isSnapshot);
    List<Predicate<Path>> kinds =
        List.of(
            FileNames::isIndex,
            Formats::isVtk,
            file -> described && XdmfFormat.isNamed(file),
            file -> Formats.isForeign(file) && !XdmfFormat.isNamed(file),
            DumpFormat::isDump,
            formats::isSnapshot,
            Formats::isRenamedD3plot,
            Formats::isTable);
    return kinds.stream()
        .map(kind -> files.stream().filter(kind).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private Listing choose(Path root, List<Path> files) {
    List<Listing> found = FileNames.isIndex(files.get(0)) ? indexed(files) : unindexed(root, files);
    return found.size() == 1 ? found.get(0) : new SeriesChoice(input, formats, notes).among(found);
  }

  private List<Listing> indexed(List<Path> indexes) {
    Map<Set<Path>, Listing> byFiles = new LinkedHashMap<>();
    for (Path index : indexes) {
      Listing listing = IndexFiles.read(index, formats);
      byFiles.putIfAbsent(files(listing), listing);
    }
    // An index of one body adds nothing to the index of all bodies.
    List<Listing> widest =
        byFiles.entrySet().stream()
            .filter(
                one ->
                    byFiles.keySet().stream()
                            .filter(other -> other.containsAll(one.getKey()))
                            .count()
                        == 1)
            .map(Map.Entry::getValue)
            .toList();
    if (widest.size() > 1) {
      return widest;
    }
    noteUnlisted(widest.get(0));
    return List.of(widest.get(0).covering(indexes));
  }

  private void noteUnlisted(Listing listing) {
    Path first = listing.steps().get(0).file();
    Set<Path> listed = files(listing);
    Path folder = first.resolveSibling("");
    long unlisted =
        OwnOutputs.among(Folders.files(folder, 1)).others().stream()
            .filter(file -> FileNames.extension(file).equals(FileNames.extension(first)))
            .filter(file -> !listed.contains(file.normalize()))
            .count();
    if (unlisted > 0) {
      notes.add(
          Note.ofLoss(
              "%s is followed; the %d .%s files that it does not list are left out"
                  .formatted(
                      listing.indexes().get(0).getFileName(),
                      unlisted,
                      FileNames.extension(first))));
    }
  }

  private static Set<Path> files(Listing listing) {
    return listing.steps().stream()
        .flatMap(step -> step.parts().stream())
        .map(part -> part.file().normalize())
        .collect(Collectors.toSet());
  }

  private List<Listing> unindexed(Path root, List<Path> files) {
    List<FileFamily> families =
        new ArrayList<>(FileFamily.group(root, snapshots.firsts(described(files))));
    Set<Path> members = new HashSet<>();
    for (FileFamily family : families) {
      Path first = family.files().get(0);
      formats.files(first).stream()
          .map(member -> member.toAbsolutePath().normalize())
          .filter(member -> !member.endsWith(first.getFileName()))
          .forEach(members::add);
    }
    List<FileFamily> outer =
        families.stream()
            .filter(
                family ->
                    family.files().stream()
                        .noneMatch(file -> members.contains(file.toAbsolutePath().normalize())))
            .toList();
    List<FileFamily> candidates = outer.isEmpty() ? families : outer;
    Predicate<FileFamily> companion = family -> COMPANION.matcher(family.name()).matches();
    boolean onlyCompanions = candidates.stream().allMatch(companion);
    boolean hasFrames = candidates.size() > 1 && isRun(root, files);
    List<Listing> listings = new ArrayList<>();
    for (FileFamily family : candidates) {
      if (!onlyCompanions && companion.test(family)) {
        notes.add(
            Note.ofLoss("\"" + family.selector() + "\" is left out: it describes the domain"));
      } else if (candidates.size() > 1
          && formats.isVirtual(family.files().get(0))
          && !candidates.stream().allMatch(other -> formats.isVirtual(other.files().get(0)))) {
        notes.add(
            Note.of(
                "\""
                    + family.selector()
                    + "\" is left out: its virtual data sets only point to other files"));
      } else if (family.files().size() == 1 && hasFrames && isOtherTable(family.files().get(0))) {
        notes.add(Note.ofLoss("\"" + family.selector() + "\" is left out: it cannot be read"));
      } else {
        listings.addAll(family.listings(formats));
      }
    }
    return listings;
  }

  private List<Path> described(List<Path> files) {
    List<Path> behind = files.size() == 1 ? snapshots.behind(files.get(0)) : List.of();
    if (behind.isEmpty()) {
      return files;
    }
    notes.add(
        Note.of(
            FileNames.name(files.get(0))
                + " lists virtual files, so the snapshots' parts are read"));
    return behind;
  }

  private boolean isOtherTable(Path file) {
    try {
      formats.steps(file);
      return false;
    } catch (InputException e) {
      return Formats.isTable(file);
    }
  }
}
