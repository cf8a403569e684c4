package org.onlydense.io.format.d3plot;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Source;

/** A d3plot family, named by its first file. */
public final class D3plotFormat implements FileFormat {
  private final Map<Path, Family> families = new ConcurrentHashMap<>();
  private final Map<Path, Nodes> nodes = new ConcurrentHashMap<>();

  /** Tells whether the name is that of a family's first file. */
  public static boolean isNamed(Path file) {
    return FileNames.name(file).toLowerCase(Locale.ROOT).endsWith("d3plot");
  }

  /** Tells whether a file of any name starts as a family's first does. */
  public static boolean startsFamily(Path file) {
    return Files.isRegularFile(file)
        && Files.isReadable(file)
        && Words.withControl(Source.binary(file))
            .filter(words -> Control.areOfStates(words.integers(0, Control.LENGTH)))
            .isPresent();
  }

  /** Tells whether a file is named as one that goes on with a family. */
  public static boolean isLater(Path file) {
    String name = FileNames.name(file);
    Path first = file.resolveSibling(name.replaceFirst("\\d+$", ""));
    return !first.equals(file) && (isNamed(first) || startsFamily(first));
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
