package org.onlydense.io.series;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Source;

/** Lists files, leaving out hidden ones such as the "._" companions that macOS makes. */
final class Folders {
  private Folders() {}

  /** Returns the files exactly {@code depth} levels below a folder, sorted. */
  static List<Path> files(Path folder, int depth) {
    List<Path> entries = entries(folder);
    if (depth == 1) {
      return entries.stream().filter(path -> !Files.isDirectory(path)).toList();
    }
    return entries.stream()
        .filter(path -> Files.isDirectory(path) && Files.isReadable(path))
        .flatMap(path -> files(path, depth - 1).stream())
        .toList();
  }

  /** Returns the folders up to {@code depth} levels below one. */
  static Stream<Path> folders(Path folder, int depth) {
    return depth == 0
        ? Stream.empty()
        : entries(folder).stream()
            .filter(path -> Files.isDirectory(path) && Files.isReadable(path))
            .flatMap(path -> Stream.concat(Stream.of(path), folders(path, depth - 1)));
  }

  private static List<Path> entries(Path folder) {
    try (Stream<Path> list = Files.list(folder)) {
      return list.filter(path -> !FileNames.name(path).startsWith(".")).sorted().toList();
    } catch (IOException e) {
      throw Source.failure(folder, e);
    }
  }

  static boolean isGlob(String text) {
    return text.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
  }

  /** Returns the deepest folder of a glob that exists as written, brackets and all. */
  static Path base(Path glob) {
    Path base = glob.getParent();
    while (base != null && !Files.isDirectory(base)) {
      base = base.getParent();
    }
    return base == null ? Path.of("") : base;
  }

  static List<Path> matches(Path glob) {
    return matches(glob, false);
  }

  static List<Path> matches(Path glob, boolean foldersToo) {
    Path base = base(glob);
    Path pattern = base.relativize(glob);
    PathMatcher matcher =
        FileSystems.getDefault()
            .getPathMatcher("glob:" + pattern.toString().replace(File.separatorChar, '/'));
    int depth = pattern.getNameCount();
    return Stream.concat(
            files(base, depth).stream(),
            folders(base, foldersToo ? depth : 0)
                .filter(folder -> base.relativize(folder).getNameCount() == depth))
        .sorted()
        .filter(file -> matcher.matches(base.relativize(file)))
        .toList();
  }
}
