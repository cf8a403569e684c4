package org.onlydense.io.format.d3plot;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.FileNames;

/** A d3plot family, named by its first file. */
public final class D3plotFormat implements FileFormat {
  private final Map<Path, Family> families = new ConcurrentHashMap<>();
  private final Map<Path, Nodes> nodes = new ConcurrentHashMap<>();

  /** Tells whether the name is that of a family's first file. */
  public static boolean isNamed(Path file) {
    return FileNames.name(file).toLowerCase(Locale.ROOT).endsWith("d3plot");
  }

  private Family family(Path file) {
    return families.computeIfAbsent(file, Family::new);
  }

  @Override
  public List<Block> read(Path file, int step) {
    Family family = family(file);
    return List.of(
        new StateBlock(family, nodes.computeIfAbsent(file, key -> new Nodes(family)), step)
            .build());
  }

  @Override
  public double[] steps(Path file) {
    return family(file).states.stream().mapToDouble(Family.Place::time).toArray();
  }

  @Override
  public List<Path> files(Path file) {
    return family(file).files;
  }
}
