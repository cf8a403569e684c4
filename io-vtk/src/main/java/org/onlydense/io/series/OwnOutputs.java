package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.onlydense.io.InputException;
import org.onlydense.io.NotGiven;
import org.onlydense.io.OwnFiles;
import org.onlydense.io.OwnSeries;
import org.onlydense.io.format.FileNames;

/**
 * Some files, sorted into what OnlyDense put among them and the others.
 *
 * @param simulated the files of those that are not predicted
 * @param all the files of them all
 */
record OwnOutputs(List<OwnSeries> series, List<Path> simulated, List<Path> all, List<Path> others) {
  static OwnOutputs among(List<Path> files) {
    List<OwnSeries> series = new ArrayList<>();
    Set<Path> simulated = new HashSet<>();
    Set<Path> all = new HashSet<>();
    for (Path folder : files.stream().map(file -> file.resolveSibling("")).distinct().toList()) {
      OwnSeries own = OwnSeries.in(folder).orElse(null);
      if (own != null) {
        series.add(own);
        List<Path> members = own.names().stream().map(folder::resolve).toList();
        all.addAll(members);
        simulated.addAll(own.kind() == OwnSeries.Kind.PREDICTED ? List.of() : members);
      }
    }
    return new OwnOutputs(
        series,
        files.stream().filter(simulated::contains).toList(),
        files.stream().filter(all::contains).toList(),
        files.stream().filter(file -> !all.contains(file) && !isTableOrMap(file)).toList());
  }

  private static boolean isTableOrMap(Path file) {
    return (Formats.isTable(file) || FileNames.extension(file).equals("vti")) && OwnFiles.has(file);
  }

  /** Returns what a frame says that its source lacked, if it is named as ours are. */
  static Set<NotGiven> notGiven(Path frame, Formats formats) {
    // The XDMF index lists no field arrays.
    Path file =
        FileNames.name(frame).equals(OwnSeries.XDMF_INDEX)
            ? frame.resolveSibling("run.vtkhdf")
            : frame;
    if (!OwnSeries.FRAME.matcher(FileNames.name(file)).matches()) {
      return Set.of();
    }
    try {
      return formats.fieldArray(file, NotGiven.ARRAY).map(NotGiven::stated).orElse(Set.of());
    } catch (InputException reportedOnReading) {
      return Set.of();
    }
  }
}
