package org.onlydense.io.format.xdmf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Times;
import org.onlydense.io.format.hdf.HdfFormat;

/** An XDMF 2 or 3 file of one instant, or of a temporal collection. */
public final class XdmfFormat implements FileFormat {
  private final DataItems items;
  private final HeavyData heavy;
  private final Map<Path, XdmfSteps> series = new ConcurrentHashMap<>();

  public XdmfFormat(HdfFormat hdf) {
    items = new DataItems(hdf);
    heavy = new HeavyData(hdf);
  }

  public static boolean isNamed(Path file) {
    return Set.of("xdmf", "xmf", "xdmf2", "xdmf3", "xmf2", "xmf3")
        .contains(FileNames.extension(file));
  }

  private XdmfSteps parsed(Path file) {
    XdmfSteps known = series.get(file);
    if (known == null) {
      known = new XdmfSteps(file, items, heavy);
      if (known.steps.size() > 1) {
        series.put(file, known);
      }
    }
    return known;
  }

  @Override
  public List<Block> read(Path file, int step) {
    XdmfSteps all = parsed(file);
    List<Block> blocks = new ArrayList<>();
    for (XdmfSteps.Leaf leaf : all.steps.get(step)) {
      var block = new BlockBuilder(file);
      block.time(Times.stated(all.time(step)));
      all.notes(step, leaf).forEach(block::add);
      blocks.add(new XdmfGrid(items, leaf.grid()).build(block).named(all.body(leaf.grid())));
    }
    return blocks;
  }

  @Override
  public double[] steps(Path file) {
    XdmfSteps all = parsed(file);
    return IntStream.range(0, all.temporal ? all.steps.size() : 0).mapToDouble(all::time).toArray();
  }

  @Override
  public @Nullable Double time(Path file) {
    return Times.stated(parsed(file).time(0));
  }

  @Override
  public List<Path> files(Path file) {
    return parsed(file).files;
  }
}
