package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.io.ParticleRun;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.export.ForecastTimes;
import org.onlydense.plugin.export.ModelPlayback;
import org.onlydense.plugin.export.RequestedTimes;
import org.onlydense.plugin.files.InputOptions;
import org.onlydense.plugin.measure.Estimates;
import org.onlydense.plugin.measure.FinalOutcomes;
import org.onlydense.plugin.measure.LoadImage;
import org.onlydense.plugin.measure.MeasureOptions;
import org.onlydense.plugin.measure.Measurement;
import org.onlydense.plugin.measure.MeasurementText;
import org.onlydense.plugin.measure.Measurer;
import org.onlydense.plugin.measure.SimulationPlayback;
import org.onlydense.plugin.measure.StoredQuantities;
import org.onlydense.plugin.model.Failures;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.plugin.model.Particles;
import org.onlydense.plugin.output.Outputs;
import org.onlydense.plugin.study.DesignPlayback;
import org.onlydense.plugin.study.Designs;
import org.onlydense.plugin.study.StudyFile;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Vectors;

/** {@code onlydense measure}. */
public final class MeasureCommand implements Command {
  private static final List<String> OF_MODELS = List.of("param", "at", "run", "until");

  @Override
  public Help help() {
    return new Help(
        "measure",
        "INPUT|MODEL",
        "Give speeds, energies, fragments and perforation of a run, a model or a prediction",
        "measure examples/impact/run.pvd --plane x=0.01 --out numbers");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(OutputOptions.overwrite())
            .addOption(Arguments.flag("json", "print every time as JSON"))
            .addOption(Arguments.flag("csv", "print every time as CSV"))
            .addOption(
                Arguments.option(
                    "out",
                    "DIR",
                    "also write quantities.csv, fragments.csv, quantities.json and each plane's load"))
            .addOption(
                Arguments.option(
                    "times", "A,B,C", "times to measure, or last; a model forecasts later ones"))
            .addOption(
                Arguments.option(
                    "fields", "A,B", "of files: the fields to read (default: all), or none"))
            .addOption(Arguments.option("until", "T", "of a model: forecast up to this time too"))
            .addOption(
                Arguments.option(
                    "param",
                    "NAME=VALUE",
                    "of a study: the design to predict; one for each parameter"))
            .addOption(
                Arguments.option("at", "INPUT", "with --param: the design's own first frame"))
            .addOption(Arguments.option("run", "N", "of a study: one of its runs, counted from 1"));
    return InputOptions.addTo(MeasureOptions.addTo(options));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    String input = arguments.operands("INPUT or MODEL").get(0);
    arguments.refuseBoth("json", "csv");
    Path out = ModelArguments.folder(arguments);
    Model model = InputOptions.isModel(input) ? Model.read(arguments.path(input)) : null;
    int planes =
        (model == null ? MeasureOptions.DEFAULT : StoredQuantities.options(model))
            .with(arguments)
            .planes()
            .size();
    List<String> names =
        new ArrayList<>(List.of("quantities.csv", "fragments.csv", "quantities.json"));
    IntStream.rangeClosed(1, planes).forEach(p -> names.add("load" + p + ".vti"));
    List<Outputs.Document> files = ModelArguments.documents(arguments, names);
    Measurement found =
        model == null ? ofFiles(arguments, input, console) : ofModel(arguments, model, console);
    found.notes().forEach(note -> console.note("note: " + note));
    found.warnings().forEach(console::warn);
    if (out != null) {
      files.get(0).write(found.quantitiesCsv());
      files.get(1).write(found.fragmentsCsv());
      files.get(2).write(found.json());
      for (int p = 0; p < found.loads().size(); p++) {
        files.get(3 + p).write(LoadImage.text(found.loads().get(p)));
      }
      console.note(
          "Wrote quantities.csv, fragments.csv and quantities.json"
              + (found.loads().isEmpty() ? "" : ", and each plane's loadN.vti,")
              + " in "
              + out);
    }
    String text =
        arguments.has("json")
            ? found.json()
            : arguments.has("csv") ? found.quantitiesCsv() : MeasurementText.of(found);
    console.out().print(text);
    return 0;
  }

  private static Measurement ofFiles(Arguments arguments, String input, Console console) {
    arguments.refuse(OF_MODELS, "needs a model, and " + input + " is not an .odm file");
    if (StudyFile.isStudy(arguments.path(input))) {
      throw new UsageException(
          input + ": measure one of a study's runs, or fit the study and measure its model");
    }
    MeasureOptions options = MeasureOptions.DEFAULT.with(arguments);
    try (ParticleRun run = InputOptions.open(arguments, input, console)) {
      if (!options.planes().isEmpty() && (run.frames() == 1 || arguments.has("frames"))) {
        console.warn(
            "crossings count from the first frame that is read; to count from the start of the"
                + " run, give all of it and choose frames with --times");
      }
      List<String> fields =
          arguments.has("fields")
              ? arguments.list("fields").stream()
                  .filter(name -> !name.equals("none") && !name.equals("displacement"))
                  .toList()
              : List.copyOf(run.fields().keySet());
      var measurer = new Measurer(SimulationPlayback.of(run, fields), run.velocityName(), options);
      double[] times = RequestedTimes.frames(times(arguments, run.times()), run.times(), console);
      Measurement found = measurer.measure(times, console);
      run.watch().requireUnchanged();
      return found;
    }
  }

  private static Measurement ofModel(Arguments arguments, Model model, Console console) {
    String why = "is for files, not for a model";
    arguments.refuse(List.of("fields"), why);
    arguments.refuse(Arguments.names(InputOptions.addTo(new Options())), why);
    arguments.refuseBoth("until", "times");
    MeasureOptions options = StoredQuantities.options(model).with(arguments);
    DesignPoint design =
        arguments.has("param")
            ? DesignArguments.design(arguments, model, console)
            : DesignPoint.NONE;
    ModelPlayback playback =
        arguments.has("param") ? design(arguments, model, design, console) : own(arguments, model);
    double[] later = arguments.has("param") ? new double[0] : later(arguments, playback, console);
    double[] wanted = times(arguments, Vectors.join(playback.times(), later));
    int within =
        (int) Arrays.stream(wanted).filter(time -> Arrays.binarySearch(later, time) < 0).count();
    double[] times =
        Vectors.join(
            RequestedTimes.inside(Arrays.copyOf(wanted, within), playback.times()),
            Arrays.copyOfRange(wanted, within, wanted.length));
    Measurement found = Measurer.of(model, playback, options).measure(times, console);
    if (design.isEmpty()) {
      return FinalOutcomes.ofRun(found, model, ModelArguments.run(arguments, model), options);
    }
    boolean asFitted = options.symmetry().equals(StoredQuantities.options(model).symmetry());
    Measurement whole =
        asFitted ? FinalOutcomes.ofDesign(found, model, design, playback.end()) : found;
    Optional<Estimates> fromRuns = Estimates.of(model, design, found, options, playback.end());
    console.note(
        "note: a predicted design is a blend of runs, which smears fragments"
            + (fromRuns.isEmpty()
                ? ""
                : "; take those, and all intervals, from the runs' own values (fromRuns in JSON), which optimize uses too"));
    return fromRuns.map(whole::with).orElse(whole);
  }

  private static ModelPlayback design(
      Arguments arguments, Model model, DesignPoint design, Console console) {
    arguments.refuse(List.of("run", "until"), "does not go with --param");
    model.decoder().rangeWarnings(design.coordinates()).forEach(console::warn);
    Failures.warnings(model, design.coordinates()).forEach(console::warn);
    Particles at = null;
    if (arguments.has("at")) {
      try (ParticleRun first = ModelArguments.openAt(arguments)) {
        at = Particles.of(first);
      }
    }
    ModelPlayback predicted = Designs.predict(model, design, at, "the design's first frame");
    if (at != null && predicted instanceof DesignPlayback shaped) {
      Designs.shapeWarnings(model, shaped.design(), arguments.text("at").orElseThrow())
          .forEach(console::warn);
    }
    if (predicted instanceof DesignPlayback blend) {
      blend
          .side()
          .ifPresent(
              side -> side.sentences().forEach(sentence -> console.note("note: " + sentence)));
    }
    return predicted;
  }

  private static ModelPlayback own(Arguments arguments, Model model) {
    arguments.refuse(List.of("at"), "goes with --param");
    if (model.runs().size() > 1 && !arguments.has("run")) {
      String param =
          model.parameters().isEmpty()
              ? ""
              : "--param for each of " + Parameters.of(model).names() + ", or ";
      throw new UsageException("the model has several runs; give " + param + "--run N");
    }
    return Designs.run(model, ModelArguments.run(arguments, model));
  }

  /** Returns the times after a fitted run's end that are asked for, which its forecast gives. */
  private static double[] later(Arguments arguments, ModelPlayback run, Console console) {
    double end = run.end();
    double[] later =
        arguments.has("until")
            ? ForecastTimes.until(end, arguments.number("until").orElseThrow(), run.interval())
            : isLast(arguments)
                ? new double[0]
                : RequestedTimes.after(ModelArguments.times(arguments), run.times());
    if (later.length > 0 && run instanceof DesignPlayback) {
      throw new UsageException(
          "in a study of different shapes, a run is measured only up to its end, at "
              + NumberText.exact(end));
    }
    if (later.length > 0) {
      run.warnings(later[later.length - 1]).forEach(console::warn);
    }
    return later;
  }

  private static boolean isLast(Arguments arguments) {
    return arguments.text("times").equals(Optional.of("last"));
  }

  private static double[] times(Arguments arguments, double[] frames) {
    if (arguments.has("times")) {
      return isLast(arguments) ? Measurer.evenly(frames, 1) : ModelArguments.times(arguments);
    }
    boolean all = Stream.of("json", "csv", "out").anyMatch(arguments::has);
    return all ? frames : Measurer.evenly(frames, MeasurementText.TIMES);
  }
}
