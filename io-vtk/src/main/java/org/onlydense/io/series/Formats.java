package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.Times;
import org.onlydense.io.format.bindings.BindingsFormat;
import org.onlydense.io.format.bindings.VtkReader;
import org.onlydense.io.format.csv.CsvFormat;
import org.onlydense.io.format.d3plot.D3plotFormat;
import org.onlydense.io.format.dump.DumpFormat;
import org.onlydense.io.format.gadget.GadgetBinary;
import org.onlydense.io.format.gadget.GadgetFormat;
import org.onlydense.io.format.hdf.HdfFormat;
import org.onlydense.io.format.hdf.VirtualData;
import org.onlydense.io.format.legacy.LegacyFormat;
import org.onlydense.io.format.xdmf.XdmfFormat;
import org.onlydense.io.format.xml.XmlFormat;
import org.onlydense.io.format.xml.XmlParser;

/** Picks the reader for a file, and follows files that list others. */
final class Formats implements AutoCloseable {
  private static final Set<String> VTK = Set.of("vtk", "vtp", "vtu", "vti", "vtr", "vts");
  private static final Set<String> HDF = Set.of("vtkhdf", "hdf", "hdf5", "h5", "h5part");
  private static final Set<String> TABLES = Set.of("csv", "tsv");

  private final ReadOptions.Reader reader;
  private final HdfFormat hdf = new HdfFormat();
  private final XdmfFormat xdmf = new XdmfFormat(hdf);
  private final D3plotFormat d3plot = new D3plotFormat();
  private final CsvFormat csv = new CsvFormat();
  private final DumpFormat dump = new DumpFormat();

  /** Whether each file is known to have no steps but those that the series was told of. */
  private final Map<Path, Boolean> told = new ConcurrentHashMap<>();

  Formats(ReadOptions.Reader reader) {
    this.reader = reader;
  }

  /** Returns whether the name is that of one of VTK's own data files. */
  static boolean isVtk(Path file) {
    return VTK.contains(FileNames.extension(file))
        || FileNames.extension(file).equals("vtkhdf")
        || ContainerFiles.isContainer(file);
  }

  /** Returns whether the name is that of a file which holds a run in another format. */
  static boolean isForeign(Path file) {
    return isHdf(file)
        || XdmfFormat.isNamed(file)
        || D3plotFormat.isNamed(file)
        || VtkReader.only(file).isPresent();
  }

  /** Tells whether a file whose name shows no format is the first of a d3plot family. */
  static boolean isRenamedD3plot(Path file) {
    return !isVtk(file) && !isForeign(file) && !isTable(file) && D3plotFormat.startsFamily(file);
  }

  /** Refuses one of NumPy's files by its name. */
  static void refuseNumpy(Path file) {
    if (Set.of("npy", "npz").contains(FileNames.extension(file))) {
      throw new InputException(
          file,
          "is in NumPy's format, which does not say what its arrays mean and is not read. Save each frame as CSV with the header x,y,z, or as VTK or H5Part");
    }
  }

  static boolean isHdf(Path file) {
    return HDF.contains(FileNames.extension(file));
  }

  static boolean isTable(Path file) {
    return TABLES.contains(FileNames.extension(file));
  }

  List<Block> read(Path file, int step) {
    if (!ContainerFiles.isContainer(file)) {
      return readLeaf(file, step);
    }
    List<Block> blocks = new ArrayList<>();
    for (ContainerFiles.ListedFile member : ContainerFiles.leaves(file)) {
      for (Block block : readLeaf(member.file(), 0)) {
        blocks.add(block.named(member.body() + block.name()).inheriting(member.fields()));
      }
    }
    return Block.noting(
        blocks,
        ContainerFiles.files(file).stream()
            .filter(ContainerFiles::isContainer)
            .sorted()
            .flatMap(container -> XmlFormat.unread(XmlParser.parse(Source.of(container))).stream())
            .toList());
  }

  /** A series takes a listed file for one instant, and its later files to be like its first. */
  private List<Block> readLeaf(Path file, int step) {
    FileFormat format = format(file);
    List<Block> blocks = format.read(file, step);
    // A dump refuses a second frame as it reads the first, which spares a pass over its text.
    return format instanceof DumpFormat
            || told.computeIfAbsent(file, key -> format.steps(key).length < 2)
        ? blocks
        : Block.noting(
            blocks,
            List.of(
                Note.ofLoss(
                    "all steps but the first in " + FileNames.name(file) + " are left out")));
  }

  /** See {@link FileFormat#steps}. */
  double[] steps(Path file) {
    told.put(file, true);
    return ContainerFiles.isContainer(file) || VTK.contains(FileNames.extension(file))
        ? new double[0]
        : format(file).steps(file);
  }

  /** Returns a file and every other that is read with it. */
  Collection<Path> files(Path file) {
    boolean plural =
        XdmfFormat.isNamed(file)
            || D3plotFormat.isNamed(file)
            || isRenamedD3plot(file)
            || GadgetFormat.isFirstPart(file)
            || VtkReader.only(file).isPresent();
    return plural ? format(file).files(file) : ContainerFiles.files(file);
  }

  /** Tells whether a file is a snapshot of Gadget's or SWIFT's. */
  boolean isSnapshot(Path file) {
    try {
      return isHdf(file) ? hdf.isSnapshot(file) : GadgetBinary.isSnapshot(file);
    } catch (InputException reportedOnReading) {
      return false;
    }
  }

  /** Tells whether a file is HDF5 whose data sets only point to other files. */
  boolean isVirtual(Path file) {
    try {
      if (isHdf(file)) {
        read(file, 0);
      }
      return false;
    } catch (InputException e) {
      return VirtualData.isCause(e);
    }
  }

  /** Returns a field array of the first step of a file that lists no others. */
  Optional<DataArray> fieldArray(Path file, String name) {
    return format(file).read(file, 0).stream()
        .flatMap(block -> block.fieldArrays().stream())
        .filter(array -> array.name().equals(name))
        .findFirst()
        .map(LazyArray::load);
  }

  /** See {@link FileFormat#countsSteps}. */
  boolean countsSteps(Path file) {
    return format(file).countsSteps(file);
  }

  /** See {@link FileFormat#time}. */
  @Nullable Double time(Path file) {
    if (!ContainerFiles.isContainer(file)) {
      return format(file).time(file);
    }
    for (ContainerFiles.ListedFile member : ContainerFiles.leaves(file)) {
      Double outer = Times.fromFields(member.fields());
      Double time = outer == null ? format(member.file()).time(member.file()) : outer;
      if (time != null) {
        return time;
      }
    }
    return null;
  }

  private FileFormat format(Path file) {
    Optional<VtkReader> only = VtkReader.only(file);
    if (only.isPresent()) {
      if (reader == ReadOptions.Reader.BUILTIN) {
        throw new InputException(
            file, "only VTK's Java bindings read this format; leave out --reader builtin");
      }
      return new BindingsFormat(only.get(), null);
    }
    FileFormat builtIn = builtIn(file);
    if (reader != ReadOptions.Reader.VTK) {
      return builtIn;
    }
    if (builtIn instanceof XmlFormat || builtIn instanceof LegacyFormat) {
      return new BindingsFormat(
          builtIn instanceof XmlFormat ? VtkReader.XML : VtkReader.LEGACY, builtIn);
    }
    throw new InputException(
        file, "this format has a built-in reader only; leave out --reader vtk");
  }

  /** Goes by content, as solvers put XML in .vtk files and the like. */
  private FileFormat builtIn(Path file) {
    String extension = FileNames.extension(file);
    if (isTable(file)) {
      return csv;
    }
    if (D3plotFormat.isNamed(file)) {
      return d3plot;
    }
    if (XdmfFormat.isNamed(file)) {
      return xdmf;
    }
    if (!isVtk(file) && GadgetBinary.isSnapshot(file)) {
      return new GadgetFormat(GadgetBinary::read);
    }
    String head = Source.of(file).head(256).stripLeading();
    if (head.startsWith("<")) {
      return new XmlFormat();
    }
    if (LegacyFormat.hasSignature(head)) {
      return new LegacyFormat();
    }
    if (head.startsWith("\u0089HDF") || isHdf(file)) {
      return hdf;
    }
    if (DumpFormat.isDump(file)) {
      return dump;
    }
    if (isRenamedD3plot(file)) {
      return d3plot;
    }
    refuseNumpy(file);
    if (extension.equals("txt")
        || extension.equals("dat")
        || file.toString().matches("(?i).*\\.csv\\.\\d+")) {
      return csv;
    }
    if (D3plotFormat.isLater(file)) {
      throw new InputException(
          file, "holds states of a d3plot family; give its first file, whose name has no number");
    }
    if (extension.equals("odm")) {
      throw new InputException(
          file, "is a model, and a run's files are needed here; reconstruct writes its frames");
    }
    if (head.startsWith("\u001f\u008b") || head.startsWith("PK")) {
      throw new InputException(file, "is a compressed archive; unpack it first");
    }
    if (head.startsWith("version https://git-lfs")) {
      throw new InputException(file, "is a Git LFS pointer, not the data; run git lfs pull");
    }
    if (head.isEmpty() || "# vtk DataFile".startsWith(head)) {
      throw Source.cutOff(file);
    }
    throw new InputException(
        file, "is not a VTK file, nor HDF5 or CSV: it starts with " + Numbers.quote(head));
  }

  @Override
  public void close() {
    hdf.close();
    dump.close();
  }
}
