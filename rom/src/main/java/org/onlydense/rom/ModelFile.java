package org.onlydense.rom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.ArchiveReader;
import org.onlydense.rom.archive.ArchiveWriter;
import org.onlydense.rom.archive.PackedPositions;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.basis.Basis;
import org.onlydense.rom.bound.Corrections;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.PathNames;
import org.onlydense.rom.forecast.Forecaster;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.forecast.mixture.MixtureDynamics;
import org.onlydense.rom.forecast.reduced.ReducedDynamics;
import org.onlydense.rom.legacy.RunBlend;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.replay.Shown;

/**
 * The parts of a model, and the {@code .odm} format as docs/model-format.md describes it.
 *
 * @param attachments the caller's own data
 */
record ModelFile(
    Reduction reduction,
    FitReport report,
    @Nullable DesignPredictor study,
    @Nullable MeasuredRuns measured,
    Section attachments) {
  private static final String FORMAT = "onlydense-model";
  private static final int VERSION = 6;

  ModelFile with(
      FitReport whole, @Nullable DesignPredictor predictor, @Nullable MeasuredRuns quantities) {
    return new ModelFile(reduction, whole, predictor, quantities, attachments);
  }

  void write(Path file) throws IOException {
    Reduction model = reduction;
    Section root = Section.empty().put("format", FORMAT).put("version", VERSION);
    writeBody(model.body, root.add("body"));
    root.put("fields", model.fields).put("parameters", model.parameters);
    FrameScores.write(report, root);
    model.bases.forEach(basis -> basis.write(root.append("bases")));
    for (FittedRun run : model.runs) {
      Section section = root.append("runs").put("name", run.name()).put("heldOut", run.heldOut());
      section
          .putArray("departures", run.departures())
          .putArray("births", run.births())
          .putArray("gaps", run.gaps());
      run.history().write(section);
    }
    model.forecaster.write(root.add("forecaster"));
    root.putSection("anchor", model.storedAnchor);
    model.shown.write(root.add("shown"));
    if (study != null) {
      study.write(root.add("study"));
    }
    if (measured != null) {
      measured.write(root.add("measured"));
    }
    if (model.corrections != null) {
      model.corrections.write(root.add("corrections"));
    }
    root.putSection("attachments", attachments);
    ArchiveWriter.write(
        root, file, PathNames.of(model.runs.stream().map(FittedRun::name).toList()));
  }

  private static void writeBody(Body body, Section section) {
    PackedPositions.write(body.positions(), section);
    section.putArray("labels", IntStream.range(0, body.size()).map(body::label).toArray());
    if (body.masses().length > 0) {
      section.putArray("masses", body.masses());
    }
  }

  static ModelFile read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new DataException(
          file + (Files.exists(file) ? ": a folder, not a model file" : ": no such file"));
    }
    try {
      return read(ArchiveReader.read(file, ModelFile::checkVersion));
    } catch (DataException e) {
      throw new DataException(file + ": cannot be opened as a model: " + e.getMessage(), e);
    } catch (IndexOutOfBoundsException
        | IllegalArgumentException
        | ArithmeticException
        | NegativeArraySizeException
        | java.util.NoSuchElementException e) {
      throw new DataException(
          file + ": cannot be opened as a model: its parts do not fit together", e);
    }
  }

  private static void checkVersion(Section root) {
    if (!root.has("format") || !root.text("format").equals(FORMAT)) {
      throw new DataException("it is another kind of file");
    }
    int version = root.integer("version");
    if (version < 1 || version > VERSION) {
      throw new DataException(
          "it has format version "
              + version
              + " and this release reads versions up to "
              + VERSION
              + "; use a newer OnlyDense");
    }
  }

  private static ModelFile read(Section root) {
    Migration.apply(root);
    Body body = readBody(root.section("body"));
    List<Field> fields = List.of(root.get("fields", Field[].class));
    List<String> parameters = List.of(root.get("parameters", String[].class));
    List<Basis> bases = root.list("bases", basis -> Basis.read(basis, body));
    List<Basis> byField = Fields.of(fields).byField(bases);
    for (int f = 0; f < fields.size(); f++) {
      Section.require(byField.get(f).components() == fields.get(f).components(), "basis");
    }
    int[] modes = byField.stream().mapToInt(Basis::modes).toArray();
    List<FittedRun> runs = new ArrayList<>();
    for (Section section : root.list("runs")) {
      var run =
          new FittedRun(
              section.text("name"),
              History.read(section, modes),
              section.get("heldOut", int[].class),
              section.array("departures", int[].class),
              section.array("births", int[].class),
              section.array("gaps", int[].class));
      Section.require(run.fits(body.size()), "list of absent particles");
      Section.require(run.history().parameters().length == parameters.size(), "list of parameters");
      runs.add(run);
    }
    FitReport report = FrameScores.read(root);
    int[] reported = report.fields().stream().mapToInt(FitReport.FieldReport::modes).toArray();
    Section.require(
        Arrays.equals(reported, modes)
            && report.fields().stream().allMatch(f -> f.energies().length >= f.modes()),
        "report");
    boolean bounded = report.fields().stream().anyMatch(field -> field.bound() != null);
    Section.require(root.has("corrections") == bounded, "list of corrections");
    int frames = runs.stream().mapToInt(run -> run.history().size()).sum();
    var reduction =
        new Reduction(
            body,
            fields,
            parameters,
            bases,
            List.of(),
            runs,
            readForecaster(root.section("forecaster"), runs.get(0).history()),
            root.section("anchor"),
            bounded
                ? Corrections.read(root.section("corrections"), fields, body.size(), frames)
                : null,
            Shown.read(root.find("shown"), fields, body.size()));
    MeasuredRuns measured = root.find("measured").map(MeasuredRuns::read).orElse(null);
    return new ModelFile(
        reduction,
        report,
        root.has("study") ? DesignPredictor.read(root.section("study"), reduction, measured) : null,
        measured,
        root.section("attachments"));
  }

  private static Forecaster readForecaster(Section section, History history) {
    Section.require(section.has("run") == section.list("propagators").isEmpty(), "dynamics");
    return Forecaster.read(
        section,
        section.has("run")
            ? MixtureDynamics.read(section.section("run"), history)
            : ReducedDynamics.read(section, history, RunBlend::read));
  }

  private static Body readBody(Section section) {
    int[] labels = section.array("labels", int[].class);
    Section.require(
        Arrays.stream(labels).allMatch(label -> label < labels.length), "list of parts");
    Body body = Body.of(PackedPositions.read(section, labels.length), labels);
    return section.has("masses") ? body.withMasses(section.array("masses", double[].class)) : body;
  }
}
