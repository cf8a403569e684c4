package org.onlydense.io.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Source;

/**
 * The folder of a series. New frames wait in a hidden folder, move in under names that no file has
 * yet, and become the series when the index is renamed into place. Meanwhile a journal lists the
 * files of the old and the new series, so that after a crash the next writer can remove those that
 * the index does not name, and no others.
 */
final class SeriesFolder implements AutoCloseable {
  private static final String INDEX = "run.pvd";

  static final String LEGACY_INDEX = "run.vtk.series";
  static final String XDMF_INDEX = "run.xdmf2";
  private static final List<String> VIEWER_INDEXES = List.of(LEGACY_INDEX, XDMF_INDEX);

  static final String MARK = "written by OnlyDense";
  private static final Pattern OURS = Pattern.compile("run(-[a-z]+)?(_\\d+)?\\.(vt[puks]|vtkhdf)");

  /** A frame of the series. */
  record WrittenFrame(double time, String file) {}

  /** A second index, since ParaView's .pvd reader takes XML files only. */
  record ViewerIndex(String file, String text) {}

  private final Path directory;
  private final Path staging;
  private final Path journal;
  private Set<String> earlier = Set.of();
  private String stem = "run";

  private SeriesFolder(Path directory) {
    this.directory = directory;
    staging = directory.resolve(".onlydense-partial");
    journal = staging.resolve("journal");
  }

  /** Prepares a folder that the caller has locked. */
  static SeriesFolder open(Path directory, Collection<Path> inputs) throws IOException {
    var folder = new SeriesFolder(directory);
    folder.protect(inputs);
    folder.earlier = folder.published();
    folder.close();
    Files.createDirectory(folder.staging);
    List<String> names = names(directory);
    for (int i = 1; isTaken(folder.stem, names); i++) {
      folder.stem = "run-" + "z".repeat(i / 25) + (char) ('a' + i % 25);
    }
    return folder;
  }

  private static boolean isTaken(String stem, List<String> names) {
    return names.stream()
        .anyMatch(name -> name.startsWith(stem + "_") && OURS.matcher(name).matches());
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(FileNames::name).toList();
    }
  }

  private void protect(Collection<Path> inputs) throws IOException {
    Path index = directory.resolve(INDEX);
    Set<String> replaced = new HashSet<>(List.of(INDEX, LEGACY_INDEX, XDMF_INDEX));
    boolean ours = !Files.exists(index) || isOurs(index);
    if (ours) {
      replaced.addAll(published());
    }
    Path home = directory.toRealPath();
    for (Path input : inputs) {
      Path real = Files.exists(input) ? input.toRealPath() : input;
      if (real.startsWith(home.resolve(staging.getFileName()))
          || (home.equals(real.getParent()) && replaced.contains(FileNames.name(real)))) {
        throw new InputException(
            input, "is an input, and the output would overwrite it; choose another --out");
      }
    }
    if (!ours) {
      throw foreign(index);
    }
  }

  private static boolean isOurs(Path index) throws IOException {
    return Files.isRegularFile(index)
        && Files.size(index) > 0
        && Source.of(index).head(256).contains(MARK);
  }

  private static InputException foreign(Path file) {
    return new InputException(
        file, "was not written by OnlyDense and will not be replaced; choose another --out");
  }

  /** Returns the files of our own that the index now names. */
  private Set<String> published() throws IOException {
    Path index = directory.resolve(INDEX);
    if (!Files.exists(index)) {
      return Set.of();
    }
    return Pattern.compile("file=\"([^\"]*)\"")
        .matcher(Files.readString(index, ISO_8859_1))
        .results()
        .map(found -> found.group(1))
        .filter(name -> OURS.matcher(name).matches())
        .collect(Collectors.toSet());
  }

  Path directory() {
    return directory;
  }

  /** Returns where to write a frame's file. */
  Path frame(int number, String extension) {
    return staging.resolve(String.format(Locale.ROOT, "%s_%04d.%s", stem, number, extension));
  }

  /** Returns where to write a file that holds all frames, and so replaces its forerunner whole. */
  Path whole(String extension) {
    String name = "run." + extension;
    if (Files.exists(directory.resolve(name)) && !earlier.contains(name)) {
      throw foreign(directory.resolve(name));
    }
    return staging.resolve(name);
  }

  /** Returns the file that ParaView opens. */
  Path publish(List<WrittenFrame> entries, Optional<ViewerIndex> viewer) throws IOException {
    List<String> files = entries.stream().map(WrittenFrame::file).distinct().toList();
    if (viewer.isPresent()) {
      Path second = directory.resolve(viewer.get().file);
      if (Files.exists(second) && !isOurs(second)) {
        throw foreign(second);
      }
      Files.writeString(staging.resolve(viewer.get().file), viewer.get().text);
    }
    Files.writeString(staging.resolve(INDEX), pvd(entries));
    Files.write(journal, Stream.concat(earlier.stream(), files.stream()).toList());
    // Waiting for the disk pays only when a power cut could cost the earlier series.
    for (String name : earlier.isEmpty() ? List.<String>of() : names(staging)) {
      try (FileChannel channel =
          FileChannel.open(staging.resolve(name), StandardOpenOption.WRITE)) {
        channel.force(true);
      }
    }
    for (String name : VIEWER_INDEXES) {
      if (isOurs(directory.resolve(name))) {
        Files.delete(directory.resolve(name));
      }
    }
    for (String name : files) {
      move(name);
    }
    move(INDEX);
    if (viewer.isPresent()) {
      move(viewer.get().file);
    }
    return directory.resolve(
        files.get(0).endsWith(".vtkhdf")
            ? files.get(0)
            : viewer.map(ViewerIndex::file).orElse(INDEX));
  }

  private void move(String name) throws IOException {
    Files.move(staging.resolve(name), directory.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private static String pvd(List<WrittenFrame> entries) {
    return entries.stream()
        .map(
            entry -> "    <DataSet timestep=\"" + entry.time + "\" file=\"" + entry.file + "\"/>\n")
        .collect(
            Collectors.joining(
                "",
                "<?xml version=\"1.0\"?>\n<!-- "
                    + MARK
                    + " -->\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n",
                "  </Collection>\n</VTKFile>\n"));
  }

  /** Removes the files that the index does not name, whichever writer left them. */
  @Override
  public void close() throws IOException {
    if (!Files.isDirectory(staging, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (Files.exists(journal)) {
      Set<String> current = published();
      for (String name : Files.readAllLines(journal, ISO_8859_1)) {
        if (OURS.matcher(name).matches() && !current.contains(name)) {
          Files.deleteIfExists(directory.resolve(name));
        }
      }
    }
    for (String name : names(staging)) {
      Files.delete(staging.resolve(name));
    }
    Files.delete(staging);
  }
}
