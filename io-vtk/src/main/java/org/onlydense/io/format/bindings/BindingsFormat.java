package org.onlydense.io.format.bindings;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Source;

/**
 * Reads a file with one of VTK's own readers.
 *
 * @param builtIn vets each file first: VTK reads a cut-off one as empty, or crashes on it
 */
public record BindingsFormat(VtkReader kind, @Nullable FileFormat builtIn) implements FileFormat {

  @Override
  public List<Block> read(Path file, int step) {
    List<Block> own = builtIn == null ? List.of() : builtIn.read(file, step);
    List<Block> blocks = blocks(file, step);
    return Block.noting(
        kind == VtkReader.ENSIGHT ? EnsightIds.addedTo(blocks, file, step) : blocks,
        unread(own, blocks));
  }

  /** Sets what VTK gives beside what the built-in reader finds, if there is one. */
  private List<Note> unread(List<Block> own, List<Block> given) {
    if (builtIn == null) {
      return List.of(
          Note.ofLoss(
              "EnSight and Exodus files may hold more than VTK's reader gives, such as sets and global values"));
    }
    Set<String> names = arrayNames(given).collect(Collectors.toSet());
    return Stream.concat(
            own.stream().flatMap(block -> block.notes().stream()).filter(Note::isLoss),
            arrayNames(own)
                .filter(name -> !names.contains(name))
                .map(
                    name -> Note.ofLostArray(name, "VTK's reader leaves out array '" + name + "'")))
        .distinct()
        .toList();
  }

  private static Stream<String> arrayNames(List<Block> blocks) {
    return blocks.stream()
        .flatMap(block -> Stream.concat(block.arrays().stream(), block.fieldArrays().stream()))
        .map(LazyArray::name);
  }

  @Override
  public List<Path> files(Path file) {
    return kind == VtkReader.ENSIGHT ? EnsightCase.files(file) : List.of(file);
  }

  private List<Block> blocks(Path file, int step) {
    return withReader(
        file,
        (vtk, reader) -> {
          double[] times = times(vtk, reader);
          if (times.length > 0) {
            VtkObject key = vtk.create("vtkStreamingDemandDrivenPipeline").call("UPDATE_TIME_STEP");
            reader.call("GetOutputInformation", 0).call("Set", key, times[step]);
          }
          reader.call("Update");
          return new DataSets(vtk, file).blocks(reader.call("GetOutputDataObject", 0));
        });
  }

  @Override
  public double[] steps(Path file) {
    return builtIn == null ? withReader(file, this::times) : new double[0];
  }

  @Override
  public @Nullable Double time(Path file) {
    return builtIn == null ? null : builtIn.time(file);
  }

  private double[] times(Bindings vtk, VtkObject reader) {
    VtkObject key = vtk.create("vtkStreamingDemandDrivenPipeline").call("TIME_STEPS");
    VtkObject information = reader.call("GetOutputInformation", 0);
    return IntStream.range(0, builtIn == null ? information.number("Length", key) : 0)
        .mapToDouble(i -> (Double) information.call("Get", key, i).value())
        .toArray();
  }

  /** VTK's error codes stay 0 when a read fails, so its messages are what tells. */
  private <T> T withReader(Path file, BiFunction<Bindings, VtkObject, T> action) {
    Source.of(file);
    return Bindings.use(
        file,
        vtk -> {
          VtkObject messages = vtk.create("vtkStringOutputWindow");
          messages.call("SetInstance", messages);
          T result = action.apply(vtk, kind.open(vtk, file));
          Matcher error =
              Pattern.compile("(?m)^(?:ERROR|Generic Warning): .*\\R(?:\\w+ \\(\\w+\\): )?(.*)")
                  .matcher(messages.text("GetOutput"));
          if (error.find()) {
            throw new InputException(file, "VTK cannot read it: " + error.group(1).strip());
          }
          return result;
        });
  }
}
