package org.onlydense.io.format.xdmf;

import java.nio.file.Files;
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
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Times;
import org.onlydense.io.format.hdf.HdfFormat;

/** An XDMF 2 or 3 file of one instant, or of a temporal collection. */
public final class XdmfFormat implements FileFormat {
  private final DataItems items;
  private final Map<Path, XdmfSteps> series = new ConcurrentHashMap<>();

  public XdmfFormat(HdfFormat hdf) {
    items = new DataItems(hdf);
  }

  public static boolean isNamed(Path file) {
    return Set.of("xdmf", "xmf", "xdmf2", "xdmf3", "xmf2", "xmf3")
        .contains(FileNames.extension(file));
  }

  private XdmfSteps parsed(Path file) {
    XdmfSteps known = series.get(file);
    if (known == null) {
      known = new XdmfSteps(file, items);
      if (known.steps.size() > 1) {
        series.put(file, known);
        // A few files for many steps are read again and again.
        if (known.files.size() <= known.steps.size()) {
          known.locations.stream()
              .filter(at -> !at.dataset().equals("/"))
              .map(DataItems.Location::file)
              .distinct()
              .filter(Files::exists)
              .forEach(items.hdf()::keep);
        }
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
      all.still.forEach(
          name ->
              block.add(
                  Note.ofLoss(
                      "the grid "
                          + Numbers.quote(name)
                          + " is left out: it is written only once")));
      noteUnlisted(all, leaf.grid(), block);
      blocks.add(new XdmfGrid(items, leaf.grid()).build(block).named(all.body(leaf.grid())));
    }
    return blocks;
  }

  /** The lists are often made by a script that knows only some of the solver's arrays. */
  private void noteUnlisted(XdmfSteps all, XdmfElement grid, BlockBuilder block) {
    grid.required("Geometry")
        .first("DataItem")
        .filter(item -> item.kind("format", "").equals("hdf") && !items.isMissing(item))
        .flatMap(DataItems::location)
        .ifPresent(
            points ->
                items.hdf().siblings(points.file(), points.dataset()).stream()
                    .filter(
                        path ->
                            !all.locations.contains(new DataItems.Location(points.file(), path)))
                    .forEach(
                        path ->
                            block.skip(
                                path.substring(path.lastIndexOf('/') + 1),
                                "the XDMF file does not list it")));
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
