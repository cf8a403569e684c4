package org.onlydense.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files that would go with a run's folder, and that reading the run does not open. Links, empty
 * files, and the reports, tables and predicted frames of OnlyDense do not count.
 */
public final class UnreadFiles {
  private static final int MOST_NAMED = 40;

  private final Path root;
  private final Set<Object> read;
  private final List<String> found = new ArrayList<>();

  private UnreadFiles(Path root, List<Path> files) {
    this.root = root;
    read =
        files.stream()
            .flatMap(file -> OutputGuard.identity(file).stream())
            .collect(Collectors.toSet());
  }

  /** Names those anywhere under the folder that was given as the run; none for another input. */
  public static List<String> under(ParticleRun run) {
    Path input = Path.of(run.source());
    return Files.isDirectory(input) ? new UnreadFiles(input, run.files()).list(true) : List.of();
  }

  /** Names the files and folders beside a run that was given as an index, a glob or a file. */
  public static List<String> beside(ParticleRun run) {
    List<Path> files = run.files();
    return Files.isDirectory(Path.of(run.source()))
        ? List.of()
        : new UnreadFiles(files.get(0).resolveSibling(""), files).list(false);
  }

  private List<String> list(boolean deep) {
    visit(root, deep);
    Map<String, List<String>> families = new LinkedHashMap<>();
    found.forEach(
        name ->
            families
                .computeIfAbsent(name.replaceAll("\\d+", "0"), key -> new ArrayList<>())
                .add(name));
    List<String> names =
        families.values().stream()
            .map(
                like ->
                    like.size() <= 2
                        ? String.join(", ", like)
                        : "%s to %s (%d in all)"
                            .formatted(like.get(0), like.get(like.size() - 1), like.size()))
            .toList();
    return names.size() <= MOST_NAMED
        ? names
        : Stream.concat(
                names.stream().limit(MOST_NAMED),
                Stream.of("and %d more".formatted(names.size() - MOST_NAMED)))
            .toList();
  }

  private void visit(Path folder, boolean deep) {
    List<Path> entries;
    try (Stream<Path> list = Files.list(folder)) {
      entries = list.sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      found.add(root.relativize(folder) + "/ (cannot be listed)");
      return;
    }
    Set<String> series =
        OwnSeries.in(folder)
            .filter(own -> own.kind() == OwnSeries.Kind.PREDICTED || isRead(own.index()))
            .filter(OwnSeries::isIntact)
            .map(OwnSeries::names)
            .orElse(Set.of());
    for (Path entry : entries) {
      boolean isFolder = Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS);
      if (isFolder && deep) {
        visit(entry, true);
      } else if (isFolder) {
        found.add(root.relativize(entry) + "/");
      } else if (!series.contains(String.valueOf(entry.getFileName())) && holdsData(entry)) {
        found.add(root.relativize(entry).toString());
      }
    }
  }

  private boolean holdsData(Path file) {
    return !isRead(file)
        && !Files.isSymbolicLink(file)
        && FileStamp.of(file).size() != 0
        && !OwnFiles.isBookkeeping(file)
        && !OwnFiles.has(file);
  }

  private boolean isRead(Path file) {
    return OutputGuard.identity(file).filter(read::contains).isPresent();
  }
}
