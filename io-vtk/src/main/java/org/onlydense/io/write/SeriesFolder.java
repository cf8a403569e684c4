package org.onlydense.io.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.onlydense.io.OwnSeries.INDEX;
import static org.onlydense.io.OwnSeries.LEGACY_INDEX;
import static org.onlydense.io.OwnSeries.VIEWER_INDEXES;
import static org.onlydense.io.OwnSeries.XDMF_INDEX;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onlydense.io.OutputGuard;
import org.onlydense.io.OwnSeries;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.io.format.FileNames;

/**
 * The folder of a series. New frames wait in a hidden folder, move in under names that no file has
 * yet, and become the series when the index is renamed into place. Meanwhile a journal lists the
 * files of the old and the new series, so that after a crash the next writer can remove those that
 * the index does not name, and no others.
 */
public final class SeriesFolder implements AutoCloseable {
  private static final String WHOLE = "run.vtkhdf";
  private static final Optional<String> FOREIGN = Optional.of(OutputGuard.FOREIGN);

  /** A frame of the series. */
  public record WrittenFrame(double time, String file) {}

  /** A second index, since ParaView's .pvd reader takes XML files only. */
  public record ViewerIndex(String file, String text) {}

  private final Path directory;
  private final Path staging;
  private final Path journal;
  private final WriteOptions.Format format;
  private final SeriesWriter.Claim claim;

  /** The files of the series that is replaced. */
  private Set<String> earlier = Set.of();

  private String stem = "run";

  private SeriesFolder(Path directory, WriteOptions.Format format, SeriesWriter.Claim claim) {
    this.directory = directory;
    this.format = format;
    this.claim = claim;
    staging = directory.resolve(".onlydense-partial");
    journal = staging.resolve("journal");
  }

  /** Prepares a folder that the caller has locked. */
  public static SeriesFolder open(
      Path directory, WriteOptions.Format format, SeriesWriter.Claim claim) throws IOException {
    var folder = new SeriesFolder(directory, format, claim);
    if (Files.isDirectory(folder.staging)) {
      for (String name : names(folder.staging)) {
        claim.guard().requireNoInput(folder.staging.resolve(name));
      }
    }
    folder.close();
    folder.protect();
    Files.createDirectory(folder.staging);
    List<String> names = names(directory);
    for (int i = 1; isTaken(folder.stem, names); i++) {
      folder.stem = "run-" + "z".repeat(i / 25) + (char) ('a' + i % 25);
    }
    return folder;
  }

  private static boolean isTaken(String stem, List<String> names) {
    return names.stream().anyMatch(name -> name.startsWith(stem + "_") && isFrame(name));
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(FileNames::name).toList();
    }
  }

  /** Finds the files that the new series replaces, and refuses those that must stay. */
  private void protect() throws IOException {
    OutputGuard guard = claim.guard();
    Optional<OwnSeries> own = OwnSeries.in(directory).filter(OwnSeries::isIntact);
    earlier = own.map(OwnSeries::names).orElse(Set.of());
    List<String> others =
        switch (format) {
          case VTK -> List.of(LEGACY_INDEX);
          case VTKHDF -> List.of(WHOLE, XDMF_INDEX);
          default -> List.of();
        };
    for (String name : Stream.concat(earlier.stream(), others.stream()).toList()) {
      guard.requireNoInput(directory.resolve(name));
    }
    guard.check(directory.resolve(INDEX), index -> own.isEmpty() ? FOREIGN : loss(own.get()));
    for (String name : others) {
      guard.check(
          directory.resolve(name), file -> earlier.contains(name) ? Optional.empty() : FOREIGN);
    }
  }

  private Optional<String> loss(OwnSeries series) {
    boolean gone =
        earlier.stream().noneMatch(name -> isFrame(name) && Files.exists(directory.resolve(name)));
    if (gone || series.kind() == OwnSeries.Kind.PREDICTED || claim.keeps().test(series)) {
      return Optional.empty();
    }
    return Optional.of(
        (series.kind() == OwnSeries.Kind.CONVERTED
                ? "lists simulated frames"
                : "lists frames that may be simulated")
            + (claim.kind() == OwnSeries.Kind.CONVERTED
                ? ", and the input does not hold them all"
                : ", which would be deleted"));
  }

  private static boolean isFrame(String name) {
    return OwnSeries.FRAME.matcher(name).matches();
  }

  private static Set<String> listed(Path index) throws IOException {
    return Files.isRegularFile(index)
        ? OwnSeries.listed(Files.readString(index, ISO_8859_1))
        : Set.of();
  }

  Path directory() {
    return directory;
  }

  /** Returns where to write a frame's file. */
  Path frame(int number, String extension) {
    return staging.resolve(String.format(Locale.ROOT, "%s_%04d.%s", stem, number, extension));
  }

  /** Returns where to write a file that holds all frames, and so replaces its forerunner whole. */
  Path whole() {
    return staging.resolve(WHOLE);
  }

  /** Returns the file that ParaView opens. */
  public Path publish(List<WrittenFrame> entries, Optional<ViewerIndex> viewer) throws IOException {
    List<String> files = entries.stream().map(WrittenFrame::file).distinct().toList();
    List<Path> written = new ArrayList<>(files.stream().map(staging::resolve).toList());
    if (viewer.isPresent()) {
      written.add(Files.writeString(staging.resolve(viewer.get().file), viewer.get().text));
    }
    protect();

    Files.writeString(
        staging.resolve(INDEX), OwnSeries.sealed(pvd(entries), claim.kind(), written));
    Files.write(journal, Stream.concat(earlier.stream(), files.stream()).toList());
    // Waiting for the disk pays only when a power cut could cost the earlier series.
    for (String name : earlier.isEmpty() ? List.<String>of() : names(staging)) {
      try (FileChannel channel =
          FileChannel.open(staging.resolve(name), StandardOpenOption.WRITE)) {
        channel.force(true);
      }
    }
    for (String name : VIEWER_INDEXES) {
      if (earlier.contains(name)) {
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
                    + OwnSeries.MARK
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
      // A file of all frames has replaced its forerunner, so only the new index is true.
      Path index = staging.resolve(INDEX);
      if (listed(index).contains(WHOLE) && !Files.exists(whole())) {
        move(INDEX);
      }
      Set<String> current = listed(directory.resolve(INDEX));
      for (String name : Files.readAllLines(journal, ISO_8859_1)) {
        if (isFrame(name) && !current.contains(name)) {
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
