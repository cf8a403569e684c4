package org.onlydense.io.series;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.gadget.GadgetFormat;
import org.onlydense.io.format.xdmf.XdmfFormat;

/**
 * Names each snapshot of Gadget's or SWIFT's by one file: the first of its parts, if it has
 * several.
 */
record SnapshotParts(Formats formats) {
  /** Leaves out the later parts, and puts the first in place of a virtual file that joins them. */
  List<Path> firsts(List<Path> files) {
    List<Path> stored = files.stream().map(this::stored).distinct().toList();
    Set<Path> all = new HashSet<>(stored);
    Set<Path> firsts =
        stored.stream()
            .flatMap(file -> GadgetFormat.firstPart(file).stream())
            .distinct()
            .filter(first -> all.contains(first) && formats.isSnapshot(first))
            .collect(Collectors.toSet());
    return stored.stream()
        .filter(file -> GadgetFormat.firstPart(file).filter(firsts::contains).isEmpty())
        .toList();
  }

  /** Returns the first part of the snapshot that a virtual file joins, or else the file. */
  Path stored(Path file) {
    if (!Formats.isHdf(file)) {
      return file;
    }
    Path first = file.resolveSibling(FileNames.name(file).replaceFirst("\\.\\w+$", ".0$0"));
    return Files.exists(first) && formats.isSnapshot(first) && formats.isVirtual(file)
        ? first
        : file;
  }

  /** Returns the snapshots that an XDMF file lists, if they are virtual; else none. */
  List<Path> behind(Path file) {
    try {
      List<Path> listed =
          XdmfFormat.isNamed(file)
              ? formats.files(file).stream().filter(Formats::isHdf).toList()
              : List.of();
      return listed.isEmpty() || stored(listed.get(0)).equals(listed.get(0)) ? List.of() : listed;
    } catch (InputException reportedOnReading) {
      return List.of();
    }
  }
}
