package org.onlydense.io.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.filter.FilterManager;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.gadget.GadgetFormat;

/**
 * HDF5 files, read through jHDF: VTKHDF, H5Part and Gadget snapshots, told apart by their groups.
 */
public final class HdfFormat implements FileFormat, AutoCloseable {
  private static final int MOST_KEPT = 16;

  /** Starts jHDF when the first file is opened, and not for every run of another format. */
  private static final class Library {
    static {
      List.of(new Fletcher32(), new NBit(), new ScaleOffset()).forEach(FilterManager::addFilter);
    }

    static HdfFile open(Path file) {
      return new HdfFile(file);
    }
  }

  /** Files of many steps stay open: jHDF reads a data set's whole chunk index on first use. */
  private final Map<Path, HdfFile> kept = new ConcurrentHashMap<>();

  private final Map<Path, List<Note>> unread = new ConcurrentHashMap<>();

  @Override
  public List<Block> read(Path file, int step) {
    return with(
        file,
        root -> {
          if (GadgetGroups.isSnapshot(root)) {
            return snapshots(file, root).read(file, 0);
          }
          var arrays = new HdfArrays(this, file);
          if (root.getChildren().get("VTKHDF") instanceof Group group) {
            return Block.noting(
                VtkHdf.blocks(arrays, group, step), unread(file, root, () -> VtkHdf.layout(group)));
          }
          var steps = new H5Part(file, root);
          return Block.noting(
              List.of(steps.block(arrays, step)), unread(file, root, steps::layout));
        });
  }

  /** Names what a file holds beside a layout. The file is walked once, not for each step. */
  List<Note> unread(Path file, Group root, Supplier<Predicate<Node>> layout) {
    return unread.computeIfAbsent(file, key -> UnreadNodes.of(root, layout.get()));
  }

  @Override
  public double[] steps(Path file) {
    return with(
        file,
        root -> {
          if (GadgetGroups.isSnapshot(root)) {
            return new double[0];
          }
          double[] times =
              root.getChildren().get("VTKHDF") instanceof Group group
                  ? VtkHdf.times(new HdfArrays(this, file), group)
                  : new H5Part(file, root).times();
          if (times.length > 1) {
            keep(file);
          }
          return times;
        });
  }

  @Override
  public List<Path> files(Path file) {
    return with(
        file,
        root -> GadgetGroups.isSnapshot(root) ? snapshots(file, root).files(file) : List.of(file));
  }

  private GadgetFormat snapshots(Path first, HdfFile open) {
    return new GadgetFormat(
        part -> {
          var arrays = new HdfArrays(this, part);
          return part.equals(first)
              ? GadgetGroups.read(arrays, open)
              : with(part, root -> GadgetGroups.read(arrays, root));
        });
  }

  public boolean isSnapshot(Path file) {
    return with(file, GadgetGroups::isSnapshot);
  }

  /** Keeps a file open for later reads, if few others are. */
  public void keep(Path file) {
    if (kept.size() < MOST_KEPT) {
      with(file, root -> kept.computeIfAbsent(file, Library::open));
    }
  }

  /** Returns the dimensions of the data set at an absolute path, if there is one. */
  public Optional<long[]> shape(Path file, String path) {
    return with(
        file,
        root ->
            HdfArrays.find(root, names(path)) instanceof Dataset data
                ? Optional.of(data.getDimensionsAsLong())
                : Optional.empty());
  }

  /** Returns why the data set at an absolute path cannot be read, if so. */
  public Optional<String> fault(Path file, String path) {
    return with(
        file,
        root ->
            HdfArrays.find(root, names(path)) instanceof Dataset data
                ? HdfArrays.fault(data)
                : Optional.of("its data set is not in the HDF5 file"));
  }

  /** Describes some rows of a data set as tuples of the given width. */
  public LazyArray rows(Path file, String path, long first, long count, long width) {
    var arrays = new HdfArrays(this, file);
    return with(file, root -> arrays.array(arrays.dataset(root, names(path)), first, count, width));
  }

  /** Returns the paths of the data sets beside one, that have as many rows. */
  public List<String> siblings(Path file, String path) {
    return with(
        file,
        root -> {
          Dataset own = new HdfArrays(this, file).dataset(root, names(path));
          return own.getParent().getChildren().values().stream()
              .filter(
                  node ->
                      node instanceof Dataset data && HdfArrays.rows(data) == HdfArrays.rows(own))
              .map(Node::getPath)
              .sorted()
              .toList();
        });
  }

  private static String[] names(String path) {
    return path.substring(1).split("/", -1);
  }

  /** Applies a function to the open file. A damaged file can make jHDF fail in any way. */
  <T> T with(Path file, Function<HdfFile, T> action) {
    HdfFile open = kept.get(file);
    try (HdfFile own = open == null ? Library.open(Source.of(file).path()) : null) {
      return action.apply(open == null ? own : open);
    } catch (InputException | UncheckedIOException e) {
      throw e;
    } catch (OutOfMemoryError e) {
      throw new InputException(
          file,
          "unpacks to more than the Java heap holds; if it is sound, raise that with -Xmx (for the command: ONLYDENSE_JAVA_OPTS)",
          e);
    } catch (RuntimeException | StackOverflowError e) {
      if (VirtualData.isCause(e)) {
        throw VirtualData.refusal(file, e);
      }
      String detail = Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
      throw InputException.incomplete(
          file,
          "is not a whole, readable HDF5 file (" + detail.lines().findFirst().orElse("") + ")");
    }
  }

  @Override
  public void close() {
    kept.values().forEach(HdfFile::close);
    kept.clear();
  }
}
