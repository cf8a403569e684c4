package org.onlydense.workflow.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.onlydense.io.InputException;
import org.onlydense.io.OutputGuard;
import org.onlydense.io.OwnFiles;
import org.onlydense.io.OwnSeries;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.archive.AtomicFile;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.model.FitInput;

/**
 * The way to every file that a job writes. Each is claimed before the work starts, and checked by
 * the job's {@link OutputGuard} then and when it is written.
 */
public final class Outputs {
  private final OutputGuard guard;

  /**
   * Takes the job's inputs: runs, studies, models and tables.
   *
   * @param overwrite whether what cannot be made again may be replaced
   */
  public Outputs(List<String> inputs, boolean overwrite) {
    guard =
        new OutputGuard(
            () -> inputs.stream().flatMap(input -> InputFiles.of(input).stream()).toList(),
            overwrite);
  }

  /** Claims a report, a table or a picture. */
  public Document document(Path file) throws IOException {
    var document = new Document(file);
    document.check();
    return document;
  }

  /** Starts a series of frames that a model gives. */
  public SeriesWriter predicted(Path folder, WriteOptions format) throws IOException {
    return SeriesWriter.claim(
        folder, format, new SeriesWriter.Claim(OwnSeries.Kind.PREDICTED, guard, earlier -> false));
  }

  /** Starts a series of a run's own frames, which were read with these options. */
  public SeriesWriter converted(
      Path folder, WriteOptions format, ParticleRun source, ReadOptions options)
      throws IOException {
    return SeriesWriter.claim(
        folder,
        format,
        new SeriesWriter.Claim(
            OwnSeries.Kind.CONVERTED,
            guard,
            earlier -> Conversions.isOf(earlier.index(), source, options)));
  }

  /** Checks that the model of a fit may be written to a file, with its checkpoint beside it. */
  public void checkModel(Path file, FitInput input, FitOptions options, Progress progress)
      throws IOException {
    guard.check(file, earlier -> loss(earlier, model -> input.lacks(model, options, progress)));
    guard.check(
        checkpoint(file),
        saved ->
            FitOptions.isCheckpoint(saved) ? Optional.empty() : Optional.of(OutputGuard.FOREIGN));
  }

  /** Copies a model. The copy may replace one that has no error bounds, or the same one. */
  public void copyModel(Path from, Path file) throws IOException {
    if (!Model.isNamed(file.toString())) {
      throw new InputException(file, "must end in .odm to be read as a model");
    }
    guard.check(
        file,
        earlier ->
            Files.mismatch(from, earlier) < 0
                ? Optional.empty()
                : loss(earlier, model -> Optional.of("this is another model")));
    AtomicFile.write(file, stream -> Files.copy(from, stream));
  }

  public static Path checkpoint(Path model) {
    return model.resolveSibling(model.getFileName() + ".checkpoint");
  }

  private static Optional<String> loss(Path file, Function<Model, Optional<String>> lacks) {
    Model earlier;
    try {
      earlier = Model.read(file);
    } catch (DataException e) {
      return Optional.of(String.valueOf(e.getMessage()).substring((file + ": ").length()));
    }
    return earlier.isBounded()
        ? lacks
            .apply(earlier)
            .map(why -> "has error bounds, so it may be the only copy of its run, and " + why)
        : Optional.empty();
  }

  /** A file that is written whole, and can be made again. */
  public final class Document {
    private final Path file;

    private Document(Path file) {
      this.file = file;
    }

    public Path file() {
      return file;
    }

    private void check() throws IOException {
      guard.check(
          file,
          found ->
              OwnFiles.has(found)
                  ? Optional.empty()
                  : Optional.of(
                      OutputGuard.FOREIGN + ", or was copied without the hidden file beside it"));
    }

    public void write(String text) throws IOException {
      write(text.getBytes(StandardCharsets.UTF_8));
    }

    public void write(byte[] content) throws IOException {
      check();
      AtomicFile.write(
          file,
          stream -> {
            stream.write(content);
            OwnFiles.announce(file, content);
          });
    }

    public void delete() throws IOException {
      check();
      OwnFiles.delete(file);
    }
  }
}
